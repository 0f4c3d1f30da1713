package io.whittle.transcoder;

import io.whittle.config.MediaKind;
import java.util.regex.Pattern;

/**
 * Knows video, sound and their descriptions by their first bytes. The parts of an adaptive stream
 * only fit together as they are, so they count as {@link MediaKind#OTHER}: media playlists,
 * transport streams, fragmented MP4 and packed sound.
 */
final class ContainerSniffer {
  private static final Pattern ISO_MEDIA = signature("....(ftyp|moov|mdat|wide)");
  private static final Pattern NOT_A_WHOLE_FILM =
      Pattern.compile("mvex|moof|sidx|mif1|msf1|avis|ftyp(dash|cmf[c2]|crx )");
  private static final Pattern INDEX_FIRST =
      signature("\\x1AE\\xDF\\xA3|....ftyp((?!mdat).){0,200}moov");
  private static final Pattern ISO_SOUND = signature("....ftypM4[AB] ");

  /** Matroska, FLV, AVI, ASF, an MPEG program stream, and Ogg with Theora. */
  private static final Pattern VIDEO =
      signature(
          "\\x1AE\\xDF\\xA3|FLV\\x01|RIFF....AVI |0&\\xB2u\\x8Ef\\xCF\\x11|\\x00\\x00\\x01\\xBA"
              + "|OggS.*\\x80theora");

  /** The last alternative is the header of an MP3 frame. */
  private static final Pattern SOUND =
      signature("ID3|fLaC|OggS|RIFF....WAVE|FORM....AIF[FC]|\\xFF[\\xE2\\xE3\\xF2\\xF3\\xFA\\xFB]");

  /** RFC 8216, section 3.4. */
  private static final String PACKED_SOUND = "com.apple.streaming.transportStreamTimestamp";

  private static final String BYTE_ORDER_MARK = "(\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)?";
  private static final Pattern MASTER_PLAYLIST =
      signature(BYTE_ORDER_MARK + "\\s*#EXTM3U(?!.*#EXT(INF|-X-TARGETDURATION)).*#EXT-X-");
  private static final Pattern XML =
      signature(BYTE_ORDER_MARK + "\\s*+(?=<).*?<([\\w.-]++:)?(MPD|DIDL)[\\s>]");

  private ContainerSniffer() {}

  /** Takes the first bytes of a body, one byte to a character. */
  static MediaKind sniff(String head) {
    if (starts(head, ISO_MEDIA)) {
      if (NOT_A_WHOLE_FILM.matcher(head).find()) {
        return MediaKind.OTHER;
      }
      return starts(head, ISO_SOUND) ? MediaKind.SOUND : MediaKind.VIDEO;
    }
    if (starts(head, VIDEO)) {
      return MediaKind.VIDEO;
    }
    if (starts(head, SOUND)) {
      return head.contains(PACKED_SOUND) ? MediaKind.OTHER : MediaKind.SOUND;
    }
    // Without its zero bytes, markup in UTF-16 reads like ASCII.
    boolean description = starts(head, MASTER_PLAYLIST) || starts(head.replace("\0", ""), XML);
    return description ? MediaKind.DESCRIPTION : MediaKind.OTHER;
  }

  /** Matroska, and MP4 with its index first. */
  static boolean readsFromItsStart(String head) {
    return starts(head, INDEX_FIRST);
  }

  private static boolean starts(String head, Pattern signature) {
    return signature.matcher(head).lookingAt();
  }

  private static Pattern signature(String pattern) {
    return Pattern.compile(pattern, Pattern.DOTALL);
  }
}
