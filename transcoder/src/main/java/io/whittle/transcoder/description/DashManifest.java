package io.whittle.transcoder.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Drops video representations from a DASH manifest. Every adaptation set keeps at least one. */
final class DashManifest {
  private DashManifest() {}

  static byte[] trim(XmlDocument manifest, int shortSide) {
    XmlEdits edits = new XmlEdits(manifest);
    boolean trimmed = false;
    for (Element period : manifest.root().children("Period")) {
      Set<String> needed = dependencies(period);
      for (Element set : period.children("AdaptationSet")) {
        trimmed |= shortSide > 0 && trim(set, shortSide, needed, edits);
      }
    }
    if (trimmed) {
      // A patch addresses the origin's manifest. Without one, players fetch the whole again.
      manifest.root().children("PatchLocation").forEach(edits::remove);
    }
    return edits.apply();
  }

  private static boolean trim(Element set, int shortSide, Set<String> needed, XmlEdits edits) {
    List<Element> videos =
        set.children("Representation").stream().filter(DashManifest::isVideo).toList();
    long limit = Rung.limitKeepingOne(videos.stream().map(DashManifest::rung), shortSide);
    List<Rung> kept = new ArrayList<>();
    for (Element video : videos) {
      if (rung(video).shortSide() <= limit || needed.contains(video.attribute("id"))) {
        kept.add(rung(video));
      } else {
        edits.remove(video);
      }
    }
    if (kept.size() == videos.size()) {
      return false;
    }
    restate(set, "maxWidth", kept.stream().mapToLong(rung -> rung.size().width()), edits);
    restate(set, "maxHeight", kept.stream().mapToLong(rung -> rung.size().height()), edits);
    restate(set, "maxBandwidth", kept.stream().mapToLong(Rung::bitsPerSecond), edits);
    return true;
  }

  private static void restate(Element set, String maximum, LongStream values, XmlEdits edits) {
    values
        .filter(value -> value > 0)
        .max()
        .ifPresent(value -> edits.set(set, maximum, Long.toString(value)));
  }

  /** The layers that other representations cannot be decoded without. */
  private static Set<String> dependencies(Element period) {
    return period.all("Representation").stream()
        .flatMap(layer -> Arrays.stream(layer.attribute("dependencyId").split("\\s+", -1)))
        .filter(id -> !id.isEmpty())
        .collect(Collectors.toSet());
  }

  private static boolean isVideo(Element representation) {
    return inherited(representation, "mimeType").startsWith("video/")
        || inherited(representation, "contentType").equals("video");
  }

  private static Rung rung(Element representation) {
    return new Rung(
        Size.of(inherited(representation, "width"), inherited(representation, "height")),
        Size.number(representation.attribute("bandwidth")));
  }

  private static String inherited(Element representation, String attribute) {
    String own = representation.attribute(attribute);
    return own.isEmpty() ? representation.parent().attribute(attribute) : own;
  }
}
