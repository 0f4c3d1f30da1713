package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.task.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Walks a PNG's chunks to the last one. */
final class PngHeader {
  private static final int SIGNATURE_BYTES = 8;
  private static final int CHUNK_OVERHEAD = 12;
  private static final Set<String> WANTED =
      Set.of("acTL", "eXIf", "cICP", "iCCP", "sRGB", "gAMA", "cHRM");

  /** BT.709 primaries, the sRGB curve, RGB, full range. */
  private static final int SRGB_CODE_POINTS = 0x010D0001;

  private static final List<Integer> SRGB_GAMMA = List.of(45_455);
  private static final List<Integer> SRGB_CHROMATICITIES =
      List.of(31_270, 32_900, 64_000, 33_000, 30_000, 60_000, 15_000, 6_000);
  private static final int TOLERANCE = 200;

  private PngHeader() {}

  static PictureHeader read(ByteBuffer file) {
    Map<String, ByteBuffer> chunks = new HashMap<>();
    int at = SIGNATURE_BYTES;
    for (String type = ""; !type.equals("IEND"); ) {
      type = Bytes.text(file, at + 4, 4);
      ByteBuffer data = file.slice(at + 8, file.getInt(at));
      if (WANTED.contains(type)) {
        chunks.putIfAbsent(type, data);
      }
      at += CHUNK_OVERHEAD + data.limit();
    }
    if (chunks.containsKey("acTL")) {
      throw new Refusal(Reason.WOULD_LOSE, "an animated PNG");
    }
    Optional.ofNullable(chunks.get("eXIf")).map(Exif::read).ifPresent(Exif::requireUpright);
    Size size = new Size(file.getInt(16), file.getInt(20));
    return PictureHeader.plain(
        PictureSignature.PNG, size, PictureHeader.Coding.LOSSLESS, 1, profile(chunks));
  }

  /** The chunks count in the order that the PNG standard gives: cICP, iCCP, sRGB, then the rest. */
  private static byte @Nullable [] profile(Map<String, ByteBuffer> chunks) {
    ByteBuffer codePoints = chunks.get("cICP");
    ByteBuffer profile = chunks.get("iCCP");
    if (codePoints == null && profile != null) {
      return IccProfile.toCarry(inflate(profile));
    }
    boolean srgb =
        codePoints != null
            ? codePoints.getInt(0) == SRGB_CODE_POINTS
            : chunks.containsKey("sRGB")
                || (absentOrNear(chunks.get("gAMA"), SRGB_GAMMA)
                    && absentOrNear(chunks.get("cHRM"), SRGB_CHROMATICITIES));
    if (!srgb) {
      throw new Refusal(Reason.COLOUR, "a PNG with a gamma or primaries of its own");
    }
    return null;
  }

  private static boolean absentOrNear(@Nullable ByteBuffer chunk, List<Integer> expected) {
    return chunk == null
        || IntStream.range(0, expected.size())
            .allMatch(i -> Math.abs((long) chunk.getInt(4 * i) - expected.get(i)) <= TOLERANCE);
  }

  private static byte[] inflate(ByteBuffer chunk) {
    int nameEnd = 0;
    while (chunk.get(nameEnd) != 0) {
      nameEnd++;
    }
    byte[] packed = Bytes.copy(Bytes.from(chunk, nameEnd + 2));
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(IccProfile.MOST_BYTES + 1);
    } catch (IOException damage) {
      throw new Refusal(Reason.COLOUR, "the colour profile is damaged: " + damage.getMessage());
    }
  }
}
