package io.whittle.proxy.flow;

import io.whittle.cache.http.Directives.Flag;
import io.whittle.cache.http.Head;
import io.whittle.config.LimitSettings;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.proxy.device.Device;
import org.jspecify.annotations.Nullable;

/**
 * The version that one request is to get of one response.
 *
 * @param reason why it is the original although the device would have had something smaller
 */
record Wish(Version version, String key, @Nullable Reason reason) {
  private static final Wish ORIGINAL = original(null);

  static Wish original(@Nullable Reason reason) {
    return new Wish(Version.ORIGINAL, Version.ORIGINAL.key(), reason);
  }

  /** For the stored version with this key, whatever the device would ask for. */
  static Wish exactly(String key, @Nullable Reason reason) {
    return new Wish(Version.parse(key).orElseThrow(), key, reason);
  }

  /** {@code length} is -1 while it is not known. */
  static Wish of(Visit visit, Head head, MediaKind kind, long length, Settings settings) {
    Device device = visit.device();
    if (device.bypass() != null) {
      return original(device.bypass());
    }
    Version version = device.wants(kind);
    if (version instanceof Version.Original || head.status() != 200) {
      boolean foreign =
          kind == MediaKind.OTHER && head.status() == 200 && device.profile().adapts();
      return foreign && Kinds.claimsMedia(head.fields()) ? original(Reason.UNSUPPORTED) : ORIGINAL;
    }
    if (visit.directives().has(Flag.NO_TRANSFORM)) {
      return original(Reason.NO_TRANSFORM);
    }
    Reason obstacle = visit.gaveUp() != null ? visit.gaveUp() : forbidden(head);
    if (obstacle == null && length > mostBytes(kind, settings)) {
      obstacle = Reason.TOO_LARGE;
    }
    return obstacle == null ? new Wish(version, device.key(kind), null) : original(obstacle);
  }

  /** Why the origin rules out adapting this response for anyone, if it does. */
  static @Nullable Reason forbidden(Head head) {
    if (head.directives().has(Flag.NO_TRANSFORM)) {
      return Reason.NO_TRANSFORM;
    }
    // RFC 6266, section 4.2: any type but inline is to be handled as an attachment.
    String disposition = head.fields().first("Content-Disposition");
    String type = disposition == null ? "" : disposition.split(";", 2)[0].strip();
    boolean shown = type.isEmpty() || type.equalsIgnoreCase("inline") || type.contains("=");
    return shown ? null : Reason.ATTACHMENT;
  }

  /** The longest body of this kind that is adapted. */
  static long mostBytes(MediaKind kind, Settings settings) {
    LimitSettings limits = settings.limits();
    return switch (kind) {
      case PICTURE -> limits.pictureSize().bytes();
      case VIDEO, SOUND -> limits.videoSize().bytes();
      case DESCRIPTION, TEXT, OTHER -> limits.descriptionSize().bytes();
    };
  }

  boolean adapts() {
    return !(version instanceof Version.Original);
  }
}
