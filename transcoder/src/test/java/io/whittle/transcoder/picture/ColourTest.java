package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.Adaptation.assertRefused;
import static io.whittle.transcoder.picture.PictureFiles.file;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColourTest {
  private static final BufferedImage PHOTO = Pictures.photo(320, 200);
  private static final byte[] SRGB = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();

  @ParameterizedTest
  @CsvSource({"w100-s960-jpwa-keep, w100-jpeg", "w1080-s960-jpwa-keep, w320-webp"})
  void aWideGamutProfileIsCarriedOver(String version, String label) throws IOException {
    byte[] original = jpegWith(wideGamut());

    Adaptation adapted = Adaptation.of(original, version);

    assertThat(adapted.label()).isEqualTo(label);
    assertThat(adapted.text()).contains(new String(wideGamut(), ISO_8859_1));
    assertThat(adapted.image().getWidth()).isEqualTo(adapted.rendition().width());
  }

  @Test
  void aColourManagedDecoderShowsTheSameColours() throws IOException {
    byte[] original = jpegWith(wideGamut());

    BufferedImage shown = Adaptation.of(original, "w100-s960-jp-keep").image();

    assertThat(Judge.colourError(Judge.decode(original), shown)).isLessThan(5);
    assertThat(Judge.colourError(PHOTO, shown)).as("against no profile").isGreaterThan(10);
  }

  @Test
  void aPngKeepsItsProfileInEveryLosslessFormat() throws IOException {
    byte[] original =
        PictureFiles.pngWithProfile(file("png", Pictures.screenshot(200, 100)), wideGamut());

    Adaptation webp = Adaptation.of(original, "w100-s960-jpw-keep");
    Adaptation png = Adaptation.of(original, "w100-s960-jp-keep");

    assertThat(webp.text()).contains(new String(wideGamut(), ISO_8859_1));
    int packed = png.text().indexOf('\0', png.text().indexOf("iCCP")) + 2;
    assertThat(
            new InflaterInputStream(
                new ByteArrayInputStream(png.bytes(), packed, png.bytes().length - packed)))
        .hasBinaryContent(wideGamut());
  }

  @Test
  void anSrgbProfileIsDropped() throws IOException {
    assertThat(Adaptation.of(jpegWith(SRGB), "w100-s960-jp-keep").text())
        .doesNotContain("ICC_PROFILE");
  }

  @Test
  void srgbPrimariesWithAnotherCurveAreCarriedOver() throws IOException {
    byte[] linear = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();

    assertThat(Adaptation.of(jpegWith(linear), "w100-s960-jp-keep").text()).contains("ICC_PROFILE");
  }

  @Test
  void aGreyProfileIsLeftAlone() throws IOException {
    byte[] grey = ICC_Profile.getInstance(ColorSpace.CS_GRAY).getData();

    assertRefused(jpegWith(grey), "w100-s960-jp-keep", Reason.COLOUR);
  }

  @Test
  void aPngWithItsOwnGammaIsLeftAlone() throws IOException {
    byte[] gammaOfOne = ByteBuffer.allocate(4).putInt(100_000).array();

    assertRefused(
        PictureFiles.withChunk(file("png", PHOTO), "gAMA", gammaOfOne),
        "w100-s960-jp-keep",
        Reason.COLOUR);
  }

  private static byte[] jpegWith(byte[] profile) throws IOException {
    return PictureFiles.withSegment(file("jpeg", PHOTO), 0xFFE2, "ICC_PROFILE\0\1\1", profile);
  }

  /** sRGB with its red and green pulled apart, and the same white. */
  private static byte[] wideGamut() {
    ByteBuffer profile = ByteBuffer.wrap(SRGB.clone());
    String text = new String(SRGB, ISO_8859_1);
    int red = profile.getInt(text.indexOf("rXYZ") + 4) + 8;
    int green = profile.getInt(text.indexOf("gXYZ") + 4) + 8;
    profile.putInt(red, profile.getInt(red) + 14_000).putInt(green, profile.getInt(green) - 14_000);
    return profile.array();
  }
}
