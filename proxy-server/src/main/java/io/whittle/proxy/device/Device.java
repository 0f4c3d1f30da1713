package io.whittle.proxy.device;

import io.whittle.config.MediaKind;
import io.whittle.config.Profile;
import io.whittle.config.Reason;
import io.whittle.config.Rule;
import io.whittle.config.Version;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one class of requests wants. Immutable and shared: no method allocates. */
public final class Device {
  /** One kind's version, its key, and the request fields that chose it. */
  record Want(Version version, String key, List<String> varies) {
    static final Want UNTOUCHED = new Want(Version.ORIGINAL, List.of());

    Want(Version version, List<String> varies) {
      this(version, version.key(), List.copyOf(varies));
    }
  }

  private final Profile profile;
  private final Basis basis;
  private final Rule.@Nullable Action action;
  private final Want[] wants;

  Device(
      Profile profile, Basis basis, Rule.@Nullable Action action, Function<MediaKind, Want> want) {
    this.profile = profile;
    this.basis = basis;
    this.action = action;
    this.wants = Arrays.stream(MediaKind.values()).map(want).toArray(Want[]::new);
  }

  public Profile profile() {
    return profile;
  }

  public Basis basis() {
    return basis;
  }

  /** The original, when the profile, the kind or a rule leaves the bytes alone. */
  public Version wants(MediaKind kind) {
    return wants[kind.ordinal()].version;
  }

  /** The key of {@link #wants}, made once. */
  public String key(MediaKind kind) {
    return wants[kind.ordinal()].key;
  }

  /** The request fields that could change {@link #wants}, and so belong in Vary. */
  public List<String> varies(MediaKind kind) {
    return wants[kind.ordinal()].varies;
  }

  /** The reason to give when a rule forbids adapting: either action of a rule does. */
  public @Nullable Reason bypass() {
    return action == null ? null : Reason.BYPASS;
  }

  /** Whether a rule also forbids reading and writing the cache. */
  public boolean skipsCache() {
    return action == Rule.Action.BYPASS;
  }
}
