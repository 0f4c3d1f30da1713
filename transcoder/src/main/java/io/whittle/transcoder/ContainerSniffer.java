package io.whittle.transcoder;

import io.whittle.config.MediaKind;

/** Knows video, sound and their descriptions by their first bytes. */
final class ContainerSniffer {
  private ContainerSniffer() {}

  /** Takes the first bytes of a body, one byte to a character. */
  static MediaKind sniff(String head) {
    if (head.startsWith("ftyp", 4)) {
      return isoMedia(head);
    }
    if (head.startsWith("\032E\337\243") || head.startsWith("FLV\1") || isRiff(head, "AVI ")) {
      return MediaKind.VIDEO;
    }
    if (head.startsWith("ID3")
        || head.startsWith("fLaC")
        || head.startsWith("OggS")
        || isRiff(head, "WAVE")) {
      return MediaKind.SOUND;
    }
    return isDescription(head) ? MediaKind.DESCRIPTION : MediaKind.OTHER;
  }

  private static MediaKind isoMedia(String head) {
    if (head.contains("mif1") || head.contains("mvex") || head.contains("moof")) {
      return MediaKind.OTHER;
    }
    return head.startsWith("M4A ", 8) ? MediaKind.SOUND : MediaKind.VIDEO;
  }

  private static boolean isRiff(String head, String form) {
    return head.startsWith("RIFF") && head.startsWith(form, 8);
  }

  private static boolean isDescription(String head) {
    return head.startsWith("#EXTM3U")
        ? head.contains("#EXT-X-STREAM-INF")
        : head.startsWith("<") && (head.contains("<MPD") || head.contains("<DIDL"));
  }
}
