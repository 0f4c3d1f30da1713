package io.whittle.transcoder.description;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Drops variants from a master playlist (RFC 8216, section 4.3.4). */
final class HlsPlaylist {
  private static final String VARIANT = "#EXT-X-STREAM-INF:";
  private static final String TRICK_PLAY = "#EXT-X-I-FRAME-STREAM-INF:";
  private static final String ALTERNATIVE = "#EXT-X-MEDIA:";
  private static final Pattern ATTRIBUTE =
      Pattern.compile("[:,]\\s*+([A-Z0-9-]++)=(?:\"([^\"]*+)\"|([^,]*+))");
  private static final Pattern SOUND_OR_TEXT =
      Pattern.compile("(?i)mp4a|ac-[34]|ec-3|opus|flac|alac|mhm1|mha1|dts|wvtt|stpp");

  /** Latin-1 maps bytes to characters one to one, so kept lines are written back as they came. */
  private final List<String> lines;

  private final BitSet dropped = new BitSet();

  private record Variant(int tagLine, int uriLine, Map<String, String> attributes) {
    String get(String name) {
      return attributes.getOrDefault(name, "");
    }

    Rung rung() {
      return new Rung(Size.parse(get("RESOLUTION")), Size.number(get("BANDWIDTH")));
    }

    boolean hasVideo() {
      return attributes.containsKey("RESOLUTION")
          || !Arrays.stream(get("CODECS").split(",", -1))
              .allMatch(codec -> SOUND_OR_TEXT.matcher(codec.strip()).lookingAt());
    }

    boolean playsEverywhere() {
      return get("CODECS").isEmpty() || get("CODECS").contains("avc");
    }
  }

  private HlsPlaylist(byte[] playlist) {
    lines = List.of(new String(playlist, ISO_8859_1).split("(?<=\n)"));
  }

  static byte[] trim(byte[] playlist, int shortSide) {
    return new HlsPlaylist(playlist).trim(shortSide);
  }

  private byte[] trim(int shortSide) {
    List<Variant> variants = variants(VARIANT);
    if (variants.isEmpty()) {
      throw new Refusal(Reason.UNSUPPORTED, "a media playlist has no renditions to drop");
    }
    if (shortSide > 0) {
      List<Variant> trickPlay = variants(TRICK_PLAY);
      dropAbove(variants, shortSide);
      dropAbove(trickPlay, shortSide);
      dropUnusedAngles(Stream.concat(variants.stream(), trickPlay.stream()).toList());
    }
    return IntStream.range(0, lines.size())
        .filter(line -> !dropped.get(line))
        .mapToObj(lines::get)
        .collect(Collectors.joining())
        .getBytes(ISO_8859_1);
  }

  /** Content steering may send a player to any pathway, so each keeps a variant that it plays. */
  private void dropAbove(List<Variant> variants, int shortSide) {
    Map<String, List<Variant>> pathways =
        variants.stream()
            .filter(Variant::hasVideo)
            .collect(Collectors.groupingBy(variant -> variant.get("PATHWAY-ID")));
    for (List<Variant> pathway : pathways.values()) {
      long limit = Rung.limitKeepingOne(pathway.stream().map(Variant::rung), shortSide);
      long h264Limit =
          Rung.limitKeepingOne(
              pathway.stream().filter(Variant::playsEverywhere).map(Variant::rung), shortSide);
      for (Variant variant : pathway) {
        if (variant.rung().shortSide() > (variant.playsEverywhere() ? h264Limit : limit)) {
          dropped.set(variant.tagLine());
          dropped.set(variant.uriLine());
        }
      }
    }
  }

  /** A group of camera angles has the size of the variants that name it, and goes with them. */
  private void dropUnusedAngles(List<Variant> variants) {
    Map<String, Boolean> used = new HashMap<>();
    for (Variant variant : variants) {
      used.merge(variant.get("VIDEO"), !dropped.get(variant.tagLine()), Boolean::logicalOr);
    }
    for (Variant angle : variants(ALTERNATIVE)) {
      if (angle.get("TYPE").equals("VIDEO") && !used.getOrDefault(angle.get("GROUP-ID"), true)) {
        dropped.set(angle.tagLine());
      }
    }
  }

  private List<Variant> variants(String tag) {
    List<Variant> variants = new ArrayList<>();
    for (int line = 0; line < lines.size(); line++) {
      String text = lines.get(line).strip();
      if (text.startsWith(tag)) {
        variants.add(new Variant(line, tag.equals(VARIANT) ? uriAfter(line) : line, parse(text)));
      }
    }
    return variants;
  }

  private int uriAfter(int tagLine) {
    for (int line = tagLine + 1; line < lines.size(); line++) {
      String text = lines.get(line).strip();
      if (text.startsWith(VARIANT)) {
        break;
      }
      if (!text.isEmpty() && !text.startsWith("#")) {
        return line;
      }
    }
    throw new Refusal(Reason.CORRUPT, "the variant on line " + (tagLine + 1) + " has no URI");
  }

  private static Map<String, String> parse(String tag) {
    Map<String, String> attributes = new HashMap<>();
    for (Matcher found = ATTRIBUTE.matcher(tag); found.find(); ) {
      attributes.put(found.group(1), found.group(found.group(2) != null ? 2 : 3));
    }
    return attributes;
  }
}
