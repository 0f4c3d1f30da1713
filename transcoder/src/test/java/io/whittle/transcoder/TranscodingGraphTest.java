package io.whittle.transcoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Rendition;
import io.whittle.config.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranscodingGraphTest {
  private static final String PHOTO = new PictureNotes(4000, 3000, 0.965).text();

  @ParameterizedTest
  @CsvSource({
    "w1080-s960-jpw-keep, 1080, 1, w720-s940-jpw-keep, true",
    "w1080-s960-jpw-loose, 1008, 1, w720-s940-jp-keep, true",
    "w1080-s960-jpw-keep, 1007, 1, w720-s940-jpw-keep, false",
    "w1080-s960-jpw-keep, 1080, 2, w480-s920-jpw-keep, false",
    "w1080-s920-jpw-keep, 1080, 1, w480-s960-jpw-keep, false",
    "w1080-s960-jpw-keep, 1080, 1, w720-s940-w-keep, false",
    "w1080-q75-jpw-loose, 1080, 1, w720-q75-w-loose, true",
    "w1080-q75-jpw-loose, 1080, 1, w720-s940-w-loose, false",
  })
  void aPictureIsASourceOnlyWhenItIsMuchRicher(
      String stored, int width, int lossySteps, String target, boolean expected) {
    assertThat(
            TranscodingGraph.canDerive(
                picture(stored), jpeg(width, lossySteps, PHOTO), picture(target)))
        .isEqualTo(expected);
  }

  @Test
  void aPictureWithoutNotesIsNoSource() {
    Version stored = picture("w1600-s970-jpw-keep");

    assertThat(TranscodingGraph.canDerive(stored, jpeg(1600, 1, ""), picture("w480-s920-jpw-keep")))
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {80_000, 900_000})
  void aVersionIsACheaperSourceThanItsOriginal(long originalBytes) {
    Version target = picture("w720-s940-jpw-keep");

    assertThat(TranscodingGraph.estimateMillis(jpeg(1080, 1, PHOTO), 70_000, target))
        .isLessThan(TranscodingGraph.estimateMillis(null, originalBytes, target));
  }

  private static Version picture(String key) {
    return Version.parse("picture-" + key).orElseThrow();
  }

  private static Rendition jpeg(int width, int lossySteps, String notes) {
    return new Rendition("jpeg", "image/jpeg", width, width * 3 / 4, 0, lossySteps, notes);
  }
}
