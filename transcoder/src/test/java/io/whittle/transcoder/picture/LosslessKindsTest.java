package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.Adaptation.assertRefused;
import static io.whittle.transcoder.picture.PictureFiles.file;
import static io.whittle.transcoder.picture.PictureFiles.withChunk;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LosslessKindsTest {
  private static final BufferedImage TEXT = Pictures.screenshot(301, 151);
  private static final String SMALL = "w100-s920-jpwa-loose";

  @ParameterizedTest
  @ValueSource(strings = {"png", "bmp", "gif"})
  void aScreenshotKeepsEveryPixel(String format) throws IOException {
    assertSamePixels(file(format, TEXT), SMALL, "w301-webp");
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_INDEXED,
        BufferedImage.TYPE_BYTE_BINARY,
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_INT_ARGB
      })
  void everyColourTypeKeepsEveryPixel(int type) throws IOException {
    assertSamePixels(file("png", Pictures.as(type, TEXT)), SMALL, "w301-webp");
  }

  @Test
  void interlacedKeepsEveryPixel() throws IOException {
    assertSamePixels(PictureFiles.progressive("png", TEXT), SMALL, "w301-webp");
  }

  @Test
  void withoutWebpABitmapBecomesPng() throws IOException {
    assertSamePixels(file("bmp", TEXT), "w100-s920-jp-keep", "w301-png");
  }

  @Test
  void aScreenshotWithAPhotoInItStaysCrisp() throws IOException {
    BufferedImage page =
        Pictures.drawn(Pictures.screenshot(400, 300), Pictures.photo(400, 170), 0, 0);

    assertSamePixels(file("png", page), SMALL, "w400-webp");
  }

  @Test
  void aLosslessWebpIsReadBack() throws IOException {
    byte[] webp = Adaptation.of(file("png", TEXT), SMALL).bytes();

    assertThat(Judge.pixels(Adaptation.of(webp, "w100-s920-jp-keep").image()))
        .isEqualTo(Judge.pixels(TEXT));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sixteenBitsAreRoundedToEight(boolean alpha) throws IOException {
    ColorModel deep =
        new ComponentColorModel(
            ColorSpace.getInstance(ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            DataBuffer.TYPE_USHORT);
    BufferedImage image =
        new BufferedImage(deep, deep.createCompatibleWritableRaster(301, 151), false, null);

    Adaptation adapted = Adaptation.of(file("png", Pictures.drawn(image, TEXT, 0, 0)), SMALL);

    assertThat(adapted.label()).isEqualTo("w301-webp");
    int[] expected = Judge.pixels(TEXT);
    int[] actual = Judge.pixels(adapted.image());
    IntStream errors =
        IntStream.range(0, 4 * expected.length)
            .map(
                i ->
                    (expected[i / 4] >> (i % 4 * 8) & 0xFF)
                        - (actual[i / 4] >> (i % 4 * 8) & 0xFF));
    assertThat(errors.distinct()).isSubsetOf(-1, 0, 1);
  }

  @ParameterizedTest
  @CsvSource({"w100-s960-jpwa-keep, w240-webp", "w100-s960-jp-keep, w240-png"})
  void transparencyIsKeptExactly(String version, String label) throws IOException {
    BufferedImage cutOut = Pictures.cutOut(240);

    Adaptation adapted = Adaptation.of(file("png", cutOut), version);

    assertThat(adapted.label()).isEqualTo(label);
    assertThat(alphas(adapted.image())).isEqualTo(alphas(cutOut));
    adapted.assertLooksLike(cutOut, 0.96);
  }

  @Test
  void invisibleColoursDoNotBleedIntoAResizedOutline() throws IOException {
    BufferedImage cutOut = Pictures.cutOut(240);

    Adaptation adapted = Adaptation.of(file("png", cutOut), "w60-s960-jp-loose");

    assertThat(adapted.label()).isEqualTo("w60-png");
    // Blue is about 110 all over the photograph, and 0 where it is invisible.
    int[] outline =
        IntStream.of(Judge.pixels(adapted.image()))
            .filter(argb -> argb >>> 24 > 40 && argb >>> 24 < 200)
            .toArray();
    assertThat(IntStream.of(outline).map(argb -> argb & 0xFF).average().orElseThrow())
        .isBetween(100.0, 120.0);
    adapted.assertLooksLike(cutOut, 0.99);
  }

  @Test
  void anAlphaChannelThatHidesNothingDoesNotRuleOutJpeg() throws IOException {
    BufferedImage opaque = Pictures.as(BufferedImage.TYPE_INT_ARGB, Pictures.photo(240, 160));

    assertThat(Adaptation.of(file("png", opaque), "w100-s960-jpw-keep").label())
        .isEqualTo("w100-jpeg");
  }

  @Test
  void tallerThanWebpAllowsTakesAnotherFormat() throws IOException {
    BufferedImage photo = Pictures.photo(20, 16_400);

    assertThat(Adaptation.of(file("png", photo), SMALL).label()).isEqualTo("w20-jpeg");
    assertSamePixels(file("bmp", Pictures.screenshot(40, 16_400)), SMALL, "w40-png");
  }

  @Test
  void aStripOnePixelHighKeepsEveryPixel() throws IOException {
    assertSamePixels(file("bmp", Pictures.photo(500, 1)), SMALL, "w500-webp");
  }

  @Test
  void animatedPngIsLeftAlone() throws IOException {
    byte[] twoFramesForEver = {0, 0, 0, 2, 0, 0, 0, 0};

    assertRefused(withChunk(file("png", TEXT), "acTL", twoFramesForEver), SMALL, Reason.WOULD_LOSE);
  }

  @Test
  void aTurnedPngIsLeftAlone() throws IOException {
    byte[] exif = PictureFiles.exif(6, ByteOrder.BIG_ENDIAN);

    assertRefused(withChunk(file("png", TEXT), "eXIf", exif), SMALL, Reason.WOULD_LOSE);
  }

  private static int[] alphas(BufferedImage image) {
    return IntStream.of(Judge.pixels(image)).map(argb -> argb >>> 24).toArray();
  }

  private static void assertSamePixels(byte[] original, String version, String label)
      throws IOException {
    Adaptation adapted = Adaptation.of(original, version);

    assertThat(adapted.label()).isEqualTo(label);
    assertThat(adapted.rendition().lossySteps()).isZero();
    assertThat(Judge.colourError(Judge.decode(original), adapted.image())).isLessThan(1e-6);
  }
}
