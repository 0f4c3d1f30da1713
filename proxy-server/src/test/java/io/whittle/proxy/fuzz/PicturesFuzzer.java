package io.whittle.proxy.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.MediaKind;
import io.whittle.transcoder.Sniffer;
import io.whittle.transcoder.picture.header.GifFile;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.task.Refusal;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.DeflaterInputStream;
import javax.imageio.ImageIO;

/** Picture headers with their EXIF and ICC blocks, and the sniffer. Only a refusal may escape. */
public final class PicturesFuzzer {
  /** An orientation, a resolution and a sub-directory with a width. */
  private static final byte[] EXIF =
      HexFormat.of()
          .parseHex(
              "4d4d002a000000080003011200030000000100010000011a0005000000010000002e"
                  + "87690004000000010000003600000048000000010001a00200040000000100000004");

  private PicturesFuzzer() {}

  public static void fuzzerTestOneInput(byte[] file) {
    MediaKind kind = Sniffer.sniff(file);
    assertThat(kind).isNotEqualTo(MediaKind.TEXT).isEqualTo(Sniffer.sniff(ByteBuffer.wrap(file)));
    if (Sniffer.readsFromItsStart(file)) {
      assertThat(kind).isNotEqualTo(MediaKind.DESCRIPTION);
    }
    PictureHeader header;
    try {
      header = PictureHeader.read(ByteBuffer.wrap(file));
    } catch (Refusal documented) {
      return;
    }
    assertThat(kind).isEqualTo(MediaKind.PICTURE);
    assertThat(header.upright().shortSide()).isPositive();
    assertThat(header.natural().shortSide()).isPositive();
    assertThat(header.frames()).isPositive();
    if (header.frames() > 1) {
      assertThat(GifFile.read(ByteBuffer.wrap(file)).steps())
          .hasSize(header.frames())
          .allMatch(step -> step.millis() > 0 && step.offset() + step.length() <= file.length);
    }
  }

  static List<byte[]> seeds() throws IOException {
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    byte[] packed = new DeflaterInputStream(new ByteArrayInputStream(profile)).readAllBytes();
    byte[] jpeg = drawn("jpeg");
    byte[] png = drawn("png");
    byte[] gif = drawn("gif");
    int afterPngHeader = 33;
    return List.of(
        drawn("bmp"),
        insert(jpeg, 2, segment(0xE1, join(latin("Exif\0\0"), EXIF))),
        insert(jpeg, 2, segment(0xE2, join(latin("ICC_PROFILE\0\1\1"), profile))),
        insert(png, afterPngHeader, pngChunk("eXIf", EXIF)),
        insert(png, afterPngHeader, pngChunk("iCCP", join(latin("p\0\0"), packed))),
        insert(png, afterPngHeader, pngChunk("gAMA", latin("\0\0\261\217"))),
        insert(
            gif,
            gif.length - 1,
            latin("!\377\13NETSCAPE2.0\3\1\2\0\0,\0\0\0\0\1\0\1\0\0\2\2D\1\0")),
        webp(riffChunk("VP8 ", latin("\0\0\0\235\1*\4\0\4\0")), riffChunk("EXIF", EXIF)),
        webp(riffChunk("VP8L", latin("/\3\300\0\0\0")), riffChunk("ICCP", profile)),
        latin("\0\0\0\20ftypisom\0\0\0\0\0\0\0\10moov"),
        latin("OggS\0\2\200theora"),
        latin("ID3\4\0"),
        latin("#EXTM3U\n#EXT-X-STREAM-INF:"),
        latin("<?xml version='1.0'?><a:MPD >"));
  }

  private static byte[] drawn(String format) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(4, 4, BufferedImage.TYPE_INT_RGB), format, file);
    return file.toByteArray();
  }

  private static byte[] segment(int marker, byte[] data) {
    return join(
        ByteBuffer.allocate(4).putInt(0xFF000000 | marker << 16 | (data.length + 2)).array(), data);
  }

  private static byte[] pngChunk(String type, byte[] data) {
    return ByteBuffer.allocate(data.length + 12)
        .putInt(data.length)
        .put(latin(type))
        .put(data)
        .array();
  }

  private static byte[] webp(byte[] pixels, byte[] more) {
    return riffChunk("RIFF", join(latin("WEBP"), pixels, more));
  }

  private static byte[] riffChunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(8 + data.length + data.length % 2);
    return chunk
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(latin(type))
        .putInt(data.length)
        .put(data)
        .array();
  }

  private static byte[] insert(byte[] file, int at, byte[] part) {
    return join(Arrays.copyOf(file, at), part, Arrays.copyOfRange(file, at, file.length));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }

  private static byte[] latin(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
