package io.whittle.transcoder.description;

import io.whittle.config.MediaFormat;
import io.whittle.config.MediaKind;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Recognises formats in media types, codec strings and the names of MPEG-7 terms. */
final class FormatNames {
  private static final List<Spelling> SPELLINGS =
      List.of(
          new Spelling(MediaFormat.JPEG, "jpe?g(?![ -]?(2000|xl|xr|ls))"),
          new Spelling(MediaFormat.PNG, "png"),
          new Spelling(MediaFormat.GIF, "gif"),
          new Spelling(MediaFormat.WEBP, "webp"),
          new Spelling(MediaFormat.AVIF, "avif"),
          new Spelling(MediaFormat.HEVC, "hevc|hvc1|hev1|h\\.?265"),
          new Spelling(MediaFormat.AV1, "av0?1"),
          new Spelling(MediaFormat.H264, "avc|h\\.?264|video/(mp4|x-m4v|quicktime)"),
          new Spelling(MediaFormat.VPX, "vp0?[89]|video/webm"),
          new Spelling(MediaFormat.MP3, "mp3|layer (iii|3)|audio/mpeg(?!url|4)"),
          new Spelling(MediaFormat.AAC, "aac|mp4a|audio/(mp4|x-m4a)"),
          new Spelling(MediaFormat.OPUS, "opus|audio/(ogg|webm)"));

  private record Spelling(MediaFormat codec, Pattern pattern) {
    Spelling(MediaFormat codec, String pattern) {
      this(codec, Pattern.compile(pattern, Pattern.CASE_INSENSITIVE));
    }
  }

  private FormatNames() {}

  /** The format of that kind which the text names, or the kind's catch-all. */
  static MediaFormat codec(MediaKind kind, String text) {
    for (Spelling spelling : SPELLINGS) {
      if (spelling.codec().kind() == kind && spelling.pattern().matcher(text).find()) {
        return spelling.codec();
      }
    }
    return switch (kind) {
      case PICTURE -> MediaFormat.OTHER_PICTURE;
      case VIDEO -> MediaFormat.OTHER_VIDEO;
      default -> MediaFormat.OTHER_SOUND;
    };
  }

  static MediaKind kind(String mediaType) {
    String type = mediaType.toLowerCase(Locale.ROOT);
    if (type.contains("mpegurl") || type.contains("svg")) {
      return MediaKind.OTHER;
    }
    return switch (type.substring(0, Math.max(0, type.indexOf('/')))) {
      case "image" -> MediaKind.PICTURE;
      case "video" -> MediaKind.VIDEO;
      case "audio" -> MediaKind.SOUND;
      default -> MediaKind.OTHER;
    };
  }
}
