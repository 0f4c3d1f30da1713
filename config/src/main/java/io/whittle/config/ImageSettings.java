package io.whittle.config;

import java.util.List;

/** The {@code images} section. */
public record ImageSettings(
    @Key(
            doc =
                "target searches for the profile's SSIM; a number from 1 to 100 is used as it is.",
            fallback = "target")
        Quality quality,
    @Key(doc = "keep holds a picture's natural size in the browser.", fallback = "keep")
        Layout layout,
    @Key(
            doc = "The ladder of widths that a client's width hint is rounded up to.",
            fallback = "[240, 360, 480, 720, 1080, 1600, 2160]",
            min = 16,
            max = 16383)
        List<Integer> widths) {

  public ImageSettings {
    widths = widths.stream().distinct().sorted().toList();
  }

  /** Whether a picture's natural size may change. */
  public enum Layout {
    KEEP,
    LOOSE
  }

  /** An encoder quality from 1 to 100, or 0 for the search toward the profile's SSIM. */
  public record Quality(int fixed) {
    public static Quality parse(String text) {
      if (text.equalsIgnoreCase("target")) {
        return new Quality(0);
      }
      if (!text.matches("[1-9]\\d?|100")) {
        throw new IllegalArgumentException(
            "\"" + text + "\" is neither target nor a whole number from 1 to 100");
      }
      return new Quality(Integer.parseInt(text));
    }

    @Override
    public String toString() {
      return fixed == 0 ? "target" : Integer.toString(fixed);
    }
  }
}
