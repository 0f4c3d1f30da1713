package io.whittle.transcoder.description;

import io.whittle.config.MediaFormat;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What Whittle reads of an MPEG-21 usage environment description. A number is 0 when the
 * description does not state it.
 *
 * @param decodes the formats named under Decoding
 */
public record UsageEnvironment(
    int displayWidth, int displayHeight, Set<MediaFormat> decodes, long bitsPerSecond) {
  private static final int MAX_DISPLAY_SIDE = 100_000;

  /**
   * Reads a description.
   *
   * @throws Refusal with a message for whoever sent it
   */
  public static UsageEnvironment parse(byte[] xml, int maxDepth) {
    Element root = XmlDocument.parse(xml, maxDepth).root();
    Size display =
        root.all("Resolution").stream()
            .map(screen -> new Size(number(screen, "horizontal"), number(screen, "vertical")))
            .max(Comparator.comparingLong(Size::width))
            .orElse(Size.UNKNOWN);
    Set<MediaFormat> decodes = decodes(root);
    long capacity = capacity(root);
    if (display.shortSide() == 0 && decodes.isEmpty() && capacity == 0) {
      throw new Refusal(
          Reason.UNSUPPORTED,
          "it has no Resolution, Decoding, NetworkCharacteristic or AvailableBandwidth to go by");
    }
    return new UsageEnvironment(
        (int) Math.min(display.width(), MAX_DISPLAY_SIDE),
        (int) Math.min(display.height(), MAX_DISPLAY_SIDE),
        decodes,
        capacity);
  }

  /** The lowest of the link's capacity and the bandwidth that is said to be free on it. */
  private static long capacity(Element root) {
    LongStream.Builder stated = LongStream.builder();
    for (String name : List.of("NetworkCharacteristic", "NetworkCapability", "Capability")) {
      root.all(name).forEach(link -> stated.add(number(link, "maxCapacity")));
    }
    for (Element free : root.all("AvailableBandwidth")) {
      stated.add(number(free, "average")).add(number(free, "maximum"));
    }
    return stated.build().filter(rate -> rate > 0).min().orElse(0);
  }

  private static Set<MediaFormat> decodes(Element root) {
    Set<MediaFormat> codecs = EnumSet.noneOf(MediaFormat.class);
    for (Element decoding : root.all("Decoding")) {
      for (Element format : decoding.all("Format")) {
        String names =
            format.all("Name").stream().map(Element::text).collect(Collectors.joining(" "));
        String spelling = String.join(" ", format.attribute("href"), format.text(), names);
        codec(decoding.parent().attribute("type") + decoding.attribute("type"), spelling)
            .ifPresent(codecs::add);
      }
    }
    return codecs;
  }

  /** The capability's xsi:type tells the kind. Without one, only a known name counts. */
  private static Optional<MediaFormat> codec(String type, String spelling) {
    Map<String, MediaKind> kinds =
        Map.of("Image", MediaKind.PICTURE, "Video", MediaKind.VIDEO, "Audio", MediaKind.SOUND);
    for (Map.Entry<String, MediaKind> kind : kinds.entrySet()) {
      if (type.contains(kind.getKey() + "Capabilit")) {
        return Optional.of(FormatNames.codec(kind.getValue(), spelling));
      }
    }
    return Stream.of(MediaKind.PICTURE, MediaKind.VIDEO, MediaKind.SOUND)
        .map(kind -> FormatNames.codec(kind, spelling))
        .filter(codec -> !codec.equals(FormatNames.codec(codec.kind(), "")))
        .findFirst();
  }

  private static long number(Element element, String attribute) {
    String text = element.attribute(attribute);
    if (!text.matches("[0-9]{0,12}")) {
      throw new Refusal(
          Reason.CORRUPT,
          "%s of %s must be a whole number, not \"%.40s\""
              .formatted(attribute, element.name(), text));
    }
    return Size.number(text);
  }
}
