package io.whittle.transcoder.picture;

import static io.whittle.transcoder.picture.PictureFiles.file;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.Size;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PhotoTest {
  private static final BufferedImage PHOTO = Pictures.photo(640, 400);

  @ParameterizedTest
  @CsvSource({
    "w200-s970-jpwa-keep, w200-jpeg, 0.97",
    "w200-s920-jpwa-keep, w200-jpeg, 0.92",
    "w200-s960-jpw-loose, w200-webp, 0.96",
    "w200-s960-w-keep, w640-webp, 0.96",
    "w620-s960-jpw-keep, w640-webp, 0.96",
    "w1080-s980-jp-keep, w640-jpeg, 0.98",
  })
  void reachesItsSsimInTheFormatThatFits(String version, String label, double ssim)
      throws IOException {
    byte[] original = file("jpeg", PHOTO);

    Adaptation adapted = Adaptation.of(original, version);

    assertThat(adapted.label()).isEqualTo(label);
    assertThat(adapted.bytes().length).isLessThan(original.length);
    adapted.assertLooksLike(Judge.decode(original), ssim);
  }

  @ParameterizedTest
  @CsvSource({"641, 403", "644, 402", "333, 17", "17, 900"})
  void oddSizesKeepTheirNaturalSizeAndTheirEdges(int width, int height) throws IOException {
    byte[] original = file("jpeg", Pictures.photo(width, height));

    Adaptation adapted = Adaptation.of(original, "w100-s960-jp-keep");

    assertThat(PictureHeader.read(ByteBuffer.wrap(adapted.bytes())).natural())
        .isEqualTo(new Size(width, height));
    adapted.assertLooksLike(Judge.decode(original), 0.96);
  }

  @ParameterizedTest
  @ValueSource(strings = {"w300-s960-jp-keep", "w300-s960-jpw-loose", "w300-s960-jpwa-loose"})
  void anAnalysisGivesTheSameBytesWithoutASearchWhateverTheLoad(String version) throws IOException {
    byte[] original = file("jpeg", PHOTO);
    Adaptation first = Adaptation.of(original, version);

    Adaptation again = Adaptation.of(original, version, null, first.output().analysis(), true);

    assertThat(again.bytes()).isEqualTo(first.bytes());
    assertThat(again.output().analysis()).isEqualTo(first.output().analysis());
    assertThat(first.output().analysisMillis()).isPositive();
    assertThat(again.output().analysisMillis()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2 640x400+0 JPEG 1 0.5000", "1 1080x675+1 JPEG 1 0.5000", "nonsense"})
  void anAnalysisOfAnotherVersionOrSourceIsIgnored(String analysis) throws IOException {
    byte[] original = file("jpeg", PHOTO);

    assertThat(Adaptation.of(original, "w200-s960-jp-keep", null, analysis, false).bytes())
        .isEqualTo(Adaptation.of(original, "w200-s960-jp-keep").bytes());
  }

  @Test
  void underLoadItStillReachesItsSsimAndLeavesAvifOut() throws IOException {
    byte[] original = file("jpeg", PHOTO);

    Adaptation adapted = Adaptation.of(original, "w1080-s970-jpwa-keep", null, null, true);

    assertThat(adapted.label()).isEqualTo("w640-webp");
    adapted.assertLooksLike(Judge.decode(original), 0.97);
  }

  @Test
  void avifIsUsedWhenThereIsTime() throws IOException {
    Adaptation adapted = Adaptation.of(file("jpeg", PHOTO), "w1080-s960-jpwa-keep");

    assertThat(adapted.rendition().contentType()).isEqualTo("image/avif");
    assertThat(adapted.text().substring(4, 12)).isEqualTo("ftypavif");
  }

  @Test
  void aFixedQualityNeedsNoAnalysis() throws IOException {
    byte[] original = file("jpeg", PHOTO);

    Adaptation low = Adaptation.of(original, "w300-q30-jpwa-loose");
    Adaptation high = Adaptation.of(original, "w300-q90-jpwa-loose");

    assertThat(low.output().analysis()).isNull();
    assertThat(low.label()).isEqualTo("w300-webp");
    assertThat(low.bytes().length).isLessThan(high.bytes().length / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"w450-s960-jpw-keep", "w450-s960-jpw-loose"})
  void aSecondStepKeepsTheOriginalsLayoutAndIsJudgedAgainstIt(String firstVersion)
      throws IOException {
    byte[] original = file("jpeg", PHOTO);
    Adaptation first = Adaptation.of(original, firstVersion);

    Adaptation second =
        Adaptation.of(first.bytes(), "w300-s940-jpw-keep", first.rendition(), null, false);

    assertThat(second.label()).isEqualTo("w300-jpeg");
    assertThat(second.rendition().lossySteps()).isEqualTo(2);
    assertThat(PictureHeader.read(ByteBuffer.wrap(second.bytes())).natural())
        .isEqualTo(new Size(640, 400));
    second.assertLooksLike(Judge.decode(original), 0.94);
  }

  @Test
  void anOriginalWithDensityTagsOfItsOwnKeepsItsLayout() throws IOException {
    byte[] dense = Adaptation.of(file("jpeg", PHOTO), "w300-q95-jp-keep").bytes();

    Adaptation adapted = Adaptation.of(dense, "w1080-s960-jpwa-keep");

    assertThat(adapted.label()).isEqualTo("w300-jpeg");
    assertThat(PictureHeader.read(ByteBuffer.wrap(adapted.bytes())).natural())
        .isEqualTo(new Size(640, 400));
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "bmp"})
  void aLosslessPhotoBecomesALossyOne(String format) throws IOException {
    Adaptation adapted = Adaptation.of(file(format, PHOTO), "w200-s960-jpw-keep");

    assertThat(adapted.label()).isEqualTo("w200-jpeg");
    adapted.assertLooksLike(PHOTO, 0.96);
  }
}
