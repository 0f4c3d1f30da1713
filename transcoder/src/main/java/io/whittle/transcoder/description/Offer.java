package io.whittle.transcoder.description;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.MediaFormat;
import io.whittle.config.MediaKind;
import io.whittle.config.VideoVersion;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A resource that a digital item offers, and what becomes of it on the way to one device. */
record Offer(String mediaType, String address, Size size, DescriptionVersion device) {
  private static final Pattern OTHER_SCHEME = Pattern.compile("(?i)(?!http:)[a-z][a-z0-9+.-]*:");
  private static final Pattern ADAPTABLE =
      Pattern.compile(
          "(?i)image/(jpeg|png|gif|webp|bmp)"
              + "|video/(mp4|x-m4v|quicktime|webm|x-matroska|x-msvideo|avi|x-flv|3gpp|ogg|x-ms-wmv)"
              + "|audio/(mpeg(?!url)|mp4|x-m4a|ogg|webm|(x-)?(wav|flac|aiff))");

  /** How well an offer serves the device, best first. */
  enum Fit {
    PLAYS,
    /** Second best, since a client gets the original whenever adaptation fails. */
    PLAYS_CONVERTED,
    OVERSIZED,
    UNUSABLE
  }

  MediaKind kind() {
    return FormatNames.kind(mediaType);
  }

  Fit fit() {
    if (!playsAsItIs()) {
      return adapted() ? Fit.PLAYS_CONVERTED : Fit.UNUSABLE;
    }
    return oversized() && !adapted() ? Fit.OVERSIZED : Fit.PLAYS;
  }

  /** Whether the device is to get other bytes than the origin's. */
  boolean adapted() {
    boolean comesThroughProxy = !address.isEmpty() && !OTHER_SCHEME.matcher(address).lookingAt();
    boolean fine = playsAsItIs() && size.shortSide() > 0 && !oversized();
    return comesThroughProxy
        && playsAdapted()
        && limit() > 0
        && !fine
        && ADAPTABLE.matcher(mediaType).lookingAt();
  }

  String receivedType() {
    return switch (codec()) {
      case MP3, OPUS -> mediaType;
      case AAC, OTHER_SOUND -> "audio/mp4";
      case H264, HEVC, VPX, AV1, OTHER_VIDEO -> "video/mp4";
      default -> receivedPictureType();
    };
  }

  Size receivedSize() {
    if (!oversized()) {
      return size;
    }
    if (kind() == MediaKind.PICTURE) {
      return new Size(limit(), Math.round((double) size.height() * limit() / size.width()));
    }
    double scale = (double) limit() / size.shortSide();
    return new Size(
        VideoVersion.evenSide(size.width() * scale), VideoVersion.evenSide(size.height() * scale));
  }

  /** The most that the device is sent, or the stated rate where that is lower. */
  long receivedBitsPerSecond(long stated) {
    int videoKbps = kind() == MediaKind.VIDEO ? VideoVersion.ceilingKbps(device.shortSide()) : 0;
    return Math.min(stated, 1000L * (videoKbps + device.soundKbps()));
  }

  private String receivedPictureType() {
    return Stream.of(codec(), MediaFormat.JPEG, MediaFormat.PNG, MediaFormat.WEBP, MediaFormat.AVIF)
        .filter(format -> format != MediaFormat.OTHER_PICTURE && format.playsOn(device.decodes()))
        .findFirst()
        .map(format -> "image/" + format.name().toLowerCase(Locale.ROOT))
        .orElse(mediaType);
  }

  private boolean playsAdapted() {
    return kind() != MediaKind.VIDEO
        || (MediaFormat.H264.playsOn(device.decodes())
            && MediaFormat.AAC.playsOn(device.decodes()));
  }

  private boolean playsAsItIs() {
    return kind() == MediaKind.OTHER || codec().playsOn(device.decodes());
  }

  private MediaFormat codec() {
    return FormatNames.codec(kind(), mediaType);
  }

  private boolean oversized() {
    return limit() > 0 && (kind() == MediaKind.PICTURE ? size.width() : size.shortSide()) > limit();
  }

  private int limit() {
    return switch (kind()) {
      case PICTURE -> device.pictureWidth();
      case VIDEO -> device.shortSide();
      case SOUND -> device.soundKbps();
      default -> 0;
    };
  }
}
