package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.Adaptation.assertRefused;
import static io.whittle.transcoder.picture.PictureFiles.exif;
import static io.whittle.transcoder.picture.PictureFiles.file;
import static io.whittle.transcoder.picture.PictureFiles.withSegment;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.Size;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JpegKindsTest {
  private static final BufferedImage PHOTO = Pictures.photo(360, 240);
  private static final String SMALL = "w120-s960-jpw-keep";

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void everyOrientationIsShownUprightAndLosesItsLocation(int orientation) throws IOException {
    ByteOrder order = orientation % 2 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    byte[] plain = file("jpeg", PHOTO);
    byte[] original = withSegment(plain, 0xFFE1, "Exif\0\0", exif(orientation, order));
    BufferedImage shown = Pictures.turned(Judge.decode(plain), orientation);

    Adaptation small = Adaptation.of(original, SMALL);
    Adaptation whole = Adaptation.of(original, "w1080-s960-jpw-keep");

    small.assertLooksLike(shown, 0.96);
    whole.assertLooksLike(shown, 0.96);
    assertThat(small.label()).isEqualTo("w120-jpeg");
    assertThat(PictureHeader.read(ByteBuffer.wrap(small.bytes())).natural())
        .isEqualTo(new Size(shown.getWidth(), shown.getHeight()));
    assertThat(small.text() + whole.text()).doesNotContain("at home");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "1, 2", "2, 2", "4, 1", "4, 2", "3, 1"})
  void anySubsamplingLooksTheSame(int across, int down) throws IOException {
    byte[] original = PictureFiles.subsampled(PHOTO, across, down);

    Adaptation.of(original, SMALL).assertLooksLike(Judge.decode(original), 0.96);
  }

  @Test
  void progressiveLooksTheSame() throws IOException {
    byte[] original = PictureFiles.progressive("jpeg", PHOTO);

    Adaptation.of(original, SMALL).assertLooksLike(Judge.decode(original), 0.96);
  }

  @ParameterizedTest
  @ValueSource(strings = {SMALL, "w1080-s960-jpw-keep"})
  void greyKeepsItsTones(String version) throws IOException {
    byte[] original = file("jpeg", Pictures.as(BufferedImage.TYPE_BYTE_GRAY, PHOTO));

    Adaptation.of(original, version).assertLooksLike(Judge.decode(original), 0.96);
  }

  @Test
  void dataAfterTheEndDoesNoHarm() throws IOException {
    byte[] plain = file("jpeg", PHOTO);

    Adaptation.of(Arrays.copyOf(plain, plain.length + 500), SMALL)
        .assertLooksLike(Judge.decode(plain), 0.96);
  }

  @Test
  void cmykIsLeftAlone() throws IOException {
    assertRefused(PictureFiles.fourChannelJpeg(PHOTO), SMALL, Reason.COLOUR);
  }

  @Test
  void aHoleInTheMiddleIsNotPaintedOver() throws IOException {
    byte[] whole = file("jpeg", PHOTO);
    byte[] holed = Arrays.copyOf(whole, whole.length / 2);
    System.arraycopy(whole, whole.length - 2, holed, holed.length - 2, 2);

    assertRefused(holed, SMALL, Reason.CORRUPT);
  }

  @Test
  void textIsNotShrunk() throws IOException {
    byte[] original = file("jpeg", Pictures.screenshot(600, 300));

    Adaptation adapted = Adaptation.of(original, "w300-s920-jpwa-loose");

    assertThat(adapted.label()).isEqualTo("w600-webp");
    assertThat(adapted.rendition().notes()).as("notes that offer it as a source").isEmpty();
    assertThat(Judge.ssim(Judge.decode(original), adapted.image())).isGreaterThan(0.98);
  }

  @Test
  void textWithFullColourIsLeftAlone() throws IOException {
    assertRefused(
        PictureFiles.subsampled(Pictures.screenshot(300, 200), 1, 1), SMALL, Reason.WOULD_LOSE);
  }
}
