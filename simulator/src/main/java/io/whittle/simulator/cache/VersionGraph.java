package io.whittle.simulator.cache;

import io.whittle.config.PictureVersion;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import java.util.HashMap;
import java.util.Map;

/**
 * Which adapted version can be made from which, as far as their keys tell: a picture or video from
 * one at least 1.4 times as wide, and sound from twice the bit rate.
 */
final class VersionGraph {
  private static final double WIDTH_RATIO = 1.4;

  /** Where a version stands among those of its kind. */
  private record Place(String kind, double richness, double leastSource) {}

  private static final Place APART = new Place("", 0, Double.POSITIVE_INFINITY);

  private final Map<String, Place> places = new HashMap<>();

  boolean canMake(String source, String target) {
    Place from = place(source);
    Place to = place(target);
    return from.richness() >= to.leastSource() && from.kind().equals(to.kind());
  }

  private Place place(String key) {
    // A plain look-up is inlined and computeIfAbsent is not; this runs for every pair of siblings.
    Place known = places.get(key);
    return known != null ? known : places.computeIfAbsent(key, VersionGraph::locate);
  }

  private static Place locate(String key) {
    Version version = Version.parse(key).orElse(Version.ORIGINAL);
    if (version instanceof PictureVersion picture) {
      return new Place("picture", picture.width(), picture.width() * WIDTH_RATIO);
    } else if (version instanceof VideoVersion video) {
      int side = video.shortSide();
      return new Place("video", video.keyframes() ? 0 : side, side * WIDTH_RATIO);
    } else if (version instanceof SoundVersion sound) {
      return new Place("sound", sound.kbps(), sound.kbps() * 2.0);
    }
    return APART;
  }
}
