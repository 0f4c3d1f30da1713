package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.Adaptation.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnimationTest {
  private static final String VERSION = "w60-s960-jpwa-keep";
  private static final int NO_LOOP = -1;
  private static final List<Integer> HUNDREDTHS = List.of(5, 0, 120, 33);

  @Test
  void framesAndDelaysAreThoseThatABrowserPlays() throws IOException {
    List<BufferedImage> frames = slidingBar();

    Adaptation adapted = Adaptation.of(gif(frames, 0, "none"), VERSION);

    assertThat(adapted.label()).isEqualTo("w120-webp");
    assertThat(delays(adapted)).containsExactly(50, 100, 1200, 330);
    assertThat(Judge.pixels(adapted.image())).isEqualTo(Judge.pixels(frames.get(0)));
  }

  @ParameterizedTest
  @CsvSource({"-1, 1", "0, 0", "2, 3"})
  void itPlaysAsOftenAsTheGif(int repeats, int plays) throws IOException {
    Adaptation adapted = Adaptation.of(gif(slidingBar(), repeats, "none"), VERSION);

    ByteBuffer file = ByteBuffer.wrap(adapted.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(file.getShort(adapted.text().indexOf("ANIM") + 12)).isEqualTo((short) plays);
  }

  @Test
  void aFilmClipIsCodedWithLossAndResizedWhenLayoutIsLoose() throws IOException {
    BufferedImage scene = Pictures.photo(240, 100);
    List<BufferedImage> frames =
        IntStream.range(0, 4)
            .mapToObj(i -> Pictures.as(scene.getType(), scene.getSubimage(30 * i, 0, 120, 100)))
            .toList();
    byte[] original = gif(frames, 0, "none");

    Adaptation adapted = Adaptation.of(original, "w60-s940-jpw-loose");

    assertThat(adapted.label()).isEqualTo("w60-webp");
    assertThat(adapted.rendition().lossySteps()).isOne();
    assertThat(adapted.bytes().length).isLessThan(original.length / 2);
    assertThat(delays(adapted)).containsExactly(50, 100, 1200, 330);
    assertThat(Judge.ssim(Judge.decode(original), adapted.image())).isGreaterThan(0.94);
  }

  @Test
  void withoutWebpTheGifIsLeftAlone() throws IOException {
    assertRefused(gif(slidingBar(), 0, "none"), "w60-s960-jpa-keep", Reason.WOULD_LOSE);
  }

  @Test
  void aBackgroundThatDecodersPaintDifferentlyIsLeftAlone() throws IOException {
    BufferedImage whole = slidingBar().get(0);
    BufferedImage corner =
        new BufferedImage(10, 10, whole.getType(), (IndexColorModel) whole.getColorModel());

    assertRefused(
        gif(List.of(whole, corner), NO_LOOP, "restoreToBackgroundColor"),
        VERSION,
        Reason.WOULD_LOSE);
  }

  @Test
  void anAnimatedWebpIsLeftAlone() throws IOException {
    byte[] webp = Adaptation.of(gif(slidingBar(), 0, "none"), VERSION).bytes();

    assertRefused(webp, VERSION, Reason.WOULD_LOSE);
  }

  @Test
  void theLimitOnPixelsCountsEveryFrame() throws IOException {
    byte[] gif = gif(slidingBar(), 0, "none");
    // A canvas of 60 megapixels, whose first frame is made transparent so that it need not fill it.
    ByteBuffer.wrap(gif)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort(6, (short) 10_000)
        .putShort(8, (short) 6000);
    gif[new String(gif, ISO_8859_1).indexOf("!\371\4") + 3] |= 1;

    assertRefused(gif, VERSION, Reason.TOO_LARGE);
  }

  private static List<Integer> delays(Adaptation adapted) {
    ByteBuffer file = ByteBuffer.wrap(adapted.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    List<Integer> delays = new ArrayList<>();
    for (int at = 12; at < file.limit(); at += 8 + (file.getInt(at + 4) + 1) / 2 * 2) {
      if (adapted.text().startsWith("ANMF", at)) {
        delays.add(file.getInt(at + 20) & 0xFFFFFF);
      }
    }
    return delays;
  }

  private static List<BufferedImage> slidingBar() {
    IndexColorModel palette =
        new IndexColorModel(1, 2, new byte[] {-1, 0}, new byte[] {-1, 80}, new byte[] {-1, -56});
    List<BufferedImage> frames = new ArrayList<>();
    for (int i = 0; i < HUNDREDTHS.size(); i++) {
      BufferedImage frame = new BufferedImage(120, 80, BufferedImage.TYPE_BYTE_BINARY, palette);
      int[] bar = new int[20 * 60];
      Arrays.fill(bar, 1);
      frame.getRaster().setPixels(10 + 20 * i, 10, 20, 60, bar);
      frames.add(frame);
    }
    return frames;
  }

  private static byte[] gif(List<BufferedImage> frames, int repeats, String disposal)
      throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int i = 0; i < frames.size(); i++) {
        IIOMetadata metadata =
            writer.getDefaultImageMetadata(new ImageTypeSpecifier(frames.get(i)), null);
        String format = metadata.getNativeMetadataFormatName();
        IIOMetadataNode tree = new IIOMetadataNode(format);
        tree.appendChild(control(HUNDREDTHS.get(i), disposal));
        if (i == 0 && repeats != NO_LOOP) {
          tree.appendChild(loop(repeats));
        }
        metadata.mergeTree(format, tree);
        writer.writeToSequence(new IIOImage(frames.get(i), null, metadata), null);
      }
      writer.endWriteSequence();
    }
    return bytes.toByteArray();
  }

  private static IIOMetadataNode control(int hundredths, String disposal) {
    IIOMetadataNode control = new IIOMetadataNode("GraphicControlExtension");
    control.setAttribute("disposalMethod", disposal);
    control.setAttribute("userInputFlag", "FALSE");
    control.setAttribute("transparentColorFlag", "FALSE");
    control.setAttribute("transparentColorIndex", "0");
    control.setAttribute("delayTime", String.valueOf(hundredths));
    return control;
  }

  private static IIOMetadataNode loop(int repeats) {
    IIOMetadataNode loop = new IIOMetadataNode("ApplicationExtension");
    loop.setAttribute("applicationID", "NETSCAPE");
    loop.setAttribute("authenticationCode", "2.0");
    loop.setUserObject(new byte[] {1, (byte) repeats, 0});
    IIOMetadataNode extensions = new IIOMetadataNode("ApplicationExtensions");
    extensions.appendChild(loop);
    return extensions;
  }
}
