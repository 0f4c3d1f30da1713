package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of a colour profile. FFmpeg converts none, so it is dropped or carried. */
final class IccProfile {
  static final int MOST_BYTES = 4 << 20;

  private static final int TAG_COUNT = 128;
  private static final double TOLERANCE = 0.004;

  /** The light that sRGB gives at half of its range. */
  private static final double SRGB_MIDDLE = 0.214;

  private static final Map<String, List<Double>> SRGB_PRIMARIES =
      Map.of(
          "r", List.of(0.4361, 0.2225, 0.0139),
          "g", List.of(0.3851, 0.7169, 0.0971),
          "b", List.of(0.1431, 0.0606, 0.7141));

  private IccProfile() {}

  /** The profile to carry over, or null when it says sRGB, which is what no profile means. */
  static byte @Nullable [] toCarry(byte[] profile) {
    ByteBuffer icc = ByteBuffer.wrap(profile);
    if (profile.length > MOST_BYTES
        || profile.length <= TAG_COUNT
        || !Bytes.text(icc, 16, 4).equals("RGB ")) {
      throw new Refusal(Reason.COLOUR, "the colour profile is not a usable RGB one");
    }
    try {
      return isSrgb(icc) ? null : profile;
    } catch (IndexOutOfBoundsException damage) {
      throw new Refusal(Reason.COLOUR, "the colour profile is damaged");
    }
  }

  private static boolean isSrgb(ByteBuffer icc) {
    Map<String, Integer> tags = new HashMap<>();
    for (int i = 0; i < icc.getInt(TAG_COUNT); i++) {
      int entry = TAG_COUNT + 4 + 12 * i;
      tags.put(Bytes.text(icc, entry, 4), icc.getInt(entry + 4));
    }
    for (Map.Entry<String, List<Double>> primary : SRGB_PRIMARIES.entrySet()) {
      Integer colour = tags.get(primary.getKey() + "XYZ");
      Integer curve = tags.get(primary.getKey() + "TRC");
      if (colour == null
          || curve == null
          || !matches(icc, colour + 8, primary.getValue())
          || !isSrgbCurve(icc, curve)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSrgbCurve(ByteBuffer icc, int at) {
    if (Bytes.text(icc, at, 4).equals("para")) {
      return Bytes.u16(icc, at + 8) == 3 && matches(icc, at + 12, List.of(2.4, 1 / 1.055));
    }
    int points = icc.getInt(at + 8);
    if (points < 16) {
      return false;
    }
    int sum =
        Bytes.u16(icc, at + 12 + 2 * (points / 2))
            + Bytes.u16(icc, at + 12 + 2 * ((points - 1) / 2));
    return Math.abs(sum / 2.0 / 65535 - SRGB_MIDDLE) < TOLERANCE;
  }

  private static boolean matches(ByteBuffer icc, int at, List<Double> expected) {
    return IntStream.range(0, expected.size())
        .allMatch(i -> Math.abs(icc.getInt(at + 4 * i) / 65536.0 - expected.get(i)) < TOLERANCE);
  }
}
