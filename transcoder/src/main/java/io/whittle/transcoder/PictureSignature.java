package io.whittle.transcoder;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** The picture formats that Whittle reads. */
public enum PictureSignature {
  JPEG,
  PNG,
  GIF,
  WEBP,
  BMP;

  /** The sizes of the known bitmap headers. Without them, any text that starts "BM" would match. */
  private static final Set<Integer> BMP_HEADER_BYTES = Set.of(12, 40, 52, 56, 64, 108, 124);

  /** Takes the first bytes of a file, one byte to a character. */
  public static Optional<PictureSignature> of(String head) {
    return Arrays.stream(values()).filter(format -> format.starts(head)).findFirst();
  }

  private boolean starts(String head) {
    return switch (this) {
      case JPEG -> head.startsWith("\377\330\377");
      case PNG -> head.startsWith("\211PNG\r\n\032\n");
      case GIF -> head.startsWith("GIF87a") || head.startsWith("GIF89a");
      case WEBP -> head.startsWith("RIFF") && head.startsWith("WEBPVP8", 8);
      case BMP ->
          head.startsWith("BM")
              && head.startsWith("\0\0\0", 15)
              && BMP_HEADER_BYTES.contains((int) head.charAt(14));
    };
  }
}
