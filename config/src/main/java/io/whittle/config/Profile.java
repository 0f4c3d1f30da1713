package io.whittle.config;

/** What one class of device gets. Of the profile {@code original} only the name counts. */
public record Profile(
    String name,
    @Key(doc = "The most pixels across a picture.", fallback = "1080", min = 16, max = 16383)
        int pictureWidth,
    @Key(doc = "The luma SSIM that a picture must reach.", fallback = "0.96", min = 0.5, max = 1)
        double ssim,
    @Key(doc = "The most pixels on a video's short side.", fallback = "480", min = 64, max = 4320)
        int videoShortSide,
    @Key(doc = "The bit rate of sound, in kbit/s.", fallback = "96", min = 8, max = 512)
        int soundKbps,
    @Key(doc = "What a video's first viewer gets while its version is made.", fallback = "original")
        FirstView firstView,
    @Key(doc = "Whether video becomes a slide show of its scenes, with sound.", fallback = "false")
        boolean keyframes) {

  public static final String ORIGINAL = "original";

  static final String BUILT_IN =
      """
      original: {}
      tablet: {picture-width: 1600, ssim: 0.97, video-short-side: 720, sound-kbps: 128}
      phone: {}
      saver: {picture-width: 720, ssim: 0.94, video-short-side: 360, sound-kbps: 48,
        first-view: stream}
      minimal: {picture-width: 480, ssim: 0.92, video-short-side: 240, sound-kbps: 32,
        first-view: stream}
      """;

  /** What is sent for a video whose version does not exist yet. */
  public enum FirstView {
    ORIGINAL,
    STREAM
  }

  public Profile {
    if (!name.matches("[a-z][a-z0-9-]{0,31}")) {
      throw new IllegalArgumentException(
          "a profile's name is a letter and up to 31 more letters, digits and hyphens");
    }
  }

  /** As a picture's version states it. */
  public int ssimThousandths() {
    return (int) Math.round(ssim * 1000);
  }

  public VideoVersion videoVersion() {
    return new VideoVersion(videoShortSide, soundKbps, keyframes);
  }

  /** False for the profile that leaves everything untouched. */
  public boolean adapts() {
    return !name.equals(ORIGINAL);
  }
}
