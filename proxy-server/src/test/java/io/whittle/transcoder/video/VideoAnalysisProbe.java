package io.whittle.transcoder.video;

import static org.assertj.core.api.Assertions.assertThat;

/** Opens a video's stored analyses to the fuzz targets. */
public final class VideoAnalysisProbe {
  private static final int HIGHEST_H264_LEVEL = 51;

  private VideoAnalysisProbe() {}

  public static void check(String text) {
    LevelSearch.read(H264.X264, text)
        .ifPresent(level -> assertThat(level).isBetween(0, HIGHEST_H264_LEVEL));
    SceneTimes.read(text)
        .ifPresent(
            times -> {
              assertThat(times.steps()).isSorted();
              assertThat(SceneTimes.read(times.write())).contains(times);
            });
  }
}
