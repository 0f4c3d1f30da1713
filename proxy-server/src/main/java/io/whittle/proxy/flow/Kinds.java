package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.config.MediaKind;
import io.whittle.transcoder.Sniffer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** What kind of thing a response holds: media by its bytes, text by its content type. */
final class Kinds {
  /** Shorter text fits in a packet either way. */
  private static final int SHORTEST_TEXT_BYTES = 512;

  private static final Pattern TEXT =
      Pattern.compile(
          "text/(?!event-stream).*|application/(x-)?(javascript|ecmascript|json|xml|wasm|font-ttf)"
              + "|application/.*\\+(json|xml)|font/(ttf|otf)");
  private static final Pattern MEDIA = Pattern.compile("(image|video|audio)/.*");

  private Kinds() {}

  /**
   * {@code start} is the body's first {@link Sniffer#BYTES_NEEDED} bytes, or all of a shorter one.
   */
  static MediaKind of(Head head, byte[] start) {
    if (head.status() != 200) {
      return MediaKind.OTHER;
    }
    return switch (coding(head.fields())) {
      case "" -> {
        MediaKind kind = Sniffer.sniff(start);
        boolean text = start.length >= SHORTEST_TEXT_BYTES && claimsText(head.fields());
        yield kind == MediaKind.OTHER && text ? MediaKind.TEXT : kind;
      }
      case "gzip" -> Sniffer.sniff(inflate(start, true));
      case "deflate" -> Sniffer.sniff(inflate(start, false));
      // No native decoder runs on an event loop. The worker looks at the bytes themselves.
      case "br" -> byType(head);
      default -> MediaKind.OTHER;
    };
  }

  /** What the head alone suggests. Video and sound are left out: a first view is the original. */
  static MediaKind guess(Head head) {
    MediaKind kind = byType(head);
    boolean text = claimsText(head.fields()) && coding(head.fields()).isEmpty();
    return kind == MediaKind.OTHER && text ? MediaKind.TEXT : kind;
  }

  /** Whether the content type says picture, video or sound. */
  static boolean claimsMedia(Fields fields) {
    return MEDIA.matcher(fields.mediaType()).matches();
  }

  private static boolean claimsText(Fields fields) {
    return TEXT.matcher(fields.mediaType()).matches();
  }

  /** The content coding in lower case; empty when there is none. */
  static String coding(Fields fields) {
    String coding = requireNonNullElse(fields.get("Content-Encoding"), "").toLowerCase(Locale.ROOT);
    return switch (coding) {
      case "identity" -> "";
      case "x-gzip" -> "gzip";
      default -> coding;
    };
  }

  private static MediaKind byType(Head head) {
    if (head.fields().mediaType().matches("image/(jpeg|png|gif|webp|bmp)")) {
      return MediaKind.PICTURE;
    }
    return head.isPlaylist() ? MediaKind.DESCRIPTION : MediaKind.OTHER;
  }

  private static byte[] inflate(byte[] start, boolean gzip) {
    byte[] plain = new byte[Sniffer.BYTES_NEEDED];
    int length = 0;
    InputStream coded = new ByteArrayInputStream(start);
    try (InputStream in = gzip ? new GZIPInputStream(coded) : new InflaterInputStream(coded)) {
      for (int count;
          length < plain.length && (count = in.read(plain, length, plain.length - length)) > 0; ) {
        length += count;
      }
    } catch (IOException expected) {
      // The start of a stream ends too early; what came out until then is what there is to see.
    }
    return Arrays.copyOf(plain, length);
  }
}
