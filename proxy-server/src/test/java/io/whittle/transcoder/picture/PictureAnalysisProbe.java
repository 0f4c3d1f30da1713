package io.whittle.transcoder.picture;

import static org.assertj.core.api.Assertions.assertThat;

/** Opens a picture's stored analysis to the fuzz targets. */
public final class PictureAnalysisProbe {
  public static final String SOURCE = "8x8+0";

  private PictureAnalysisProbe() {}

  public static void check(String text) {
    Analysis.parse(text, SOURCE).ifPresent(read -> assertThat(read.text()).isEqualTo(text));
  }
}
