package io.whittle.transcoder.picture;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.transcoder.picture.format.Jpeg;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class QualitySearchTest {
  private static final Jpeg JPEG = new Jpeg();
  private static final QualitySearch SEARCH = new QualitySearch(0.96, 55, JPEG::coarseness);

  @Property(seed = "1", tries = 300)
  void reachesTheTargetWithinItsTrials(
      @ForAll @DoubleRange(min = 0.01, max = 0.15) double lossAtSeventy,
      @ForAll @DoubleRange(min = 0.7, max = 1.8) double slope,
      @ForAll @IntRange(min = 1, max = 3) int mostTrials) {
    IntToDoubleFunction picture = picture(lossAtSeventy, slope);
    List<Integer> tried = new ArrayList<>();

    int quality =
        SEARCH
            .run(
                70,
                mostTrials,
                trial -> {
                  tried.add(trial);
                  return picture.applyAsDouble(trial);
                })
            .quality();

    assertThat(tried).hasSizeLessThanOrEqualTo(mostTrials).doesNotHaveDuplicates();
    assertThat(quality).isBetween(55, 100);
    assertThat(picture.applyAsDouble(quality)).isGreaterThanOrEqualTo(0.96);
  }

  @Test
  void wastesLittleQuality() {
    IntToDoubleFunction picture = picture(0.08, 1.3);

    assertThat(picture.applyAsDouble(SEARCH.run(70, 3, picture).quality())).isBetween(0.96, 0.966);
  }

  @Test
  void aSmoothPictureStopsAtTheFloor() {
    assertThat(SEARCH.run(70, 3, quality -> 0.999).quality()).isEqualTo(55);
  }

  @Test
  void aTargetOutOfReachGetsTheBestQuality() {
    assertThat(SEARCH.run(70, 3, quality -> 0.8).quality()).isEqualTo(100);
  }

  private static IntToDoubleFunction picture(double lossAtSeventy, double slope) {
    return quality ->
        1 - lossAtSeventy * Math.exp(slope * (JPEG.coarseness(quality) - JPEG.coarseness(70)));
  }
}
