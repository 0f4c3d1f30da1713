package io.whittle.config;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;

/** A format that a device may say it decodes. Version keys and tokens hold the letters. */
public enum MediaFormat {
  JPEG('j', MediaKind.PICTURE),
  PNG('p', MediaKind.PICTURE),
  GIF('g', MediaKind.PICTURE),
  WEBP('w', MediaKind.PICTURE),
  AVIF('a', MediaKind.PICTURE),
  OTHER_PICTURE('x', MediaKind.PICTURE),
  H264('h', MediaKind.VIDEO),
  HEVC('e', MediaKind.VIDEO),
  /** VP8 and VP9. */
  VPX('v', MediaKind.VIDEO),
  AV1('o', MediaKind.VIDEO),
  OTHER_VIDEO('y', MediaKind.VIDEO),
  AAC('c', MediaKind.SOUND),
  MP3('m', MediaKind.SOUND),
  OPUS('u', MediaKind.SOUND),
  OTHER_SOUND('z', MediaKind.SOUND);

  private final char letter;
  private final MediaKind kind;

  MediaFormat(char letter, MediaKind kind) {
    this.letter = letter;
    this.kind = kind;
  }

  /** The inverse of {@link #letters}. Letters that name nothing are left out. */
  public static Set<MediaFormat> parse(String letters) {
    Set<MediaFormat> formats = EnumSet.allOf(MediaFormat.class);
    formats.removeIf(format -> letters.indexOf(format.letter) < 0);
    return formats;
  }

  public static String letters(Set<MediaFormat> formats) {
    return formats.stream()
        .sorted()
        .map(format -> String.valueOf(format.letter))
        .collect(Collectors.joining());
  }

  public MediaKind kind() {
    return kind;
  }

  /** A device that names no format of some kind is taken to decode all of that kind. */
  public boolean playsOn(Set<MediaFormat> stated) {
    return stated.contains(this) || stated.stream().noneMatch(format -> format.kind == kind);
  }
}
