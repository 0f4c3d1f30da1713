package io.whittle.config.file;

import static java.util.Objects.requireNonNull;

import io.whittle.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a reload does to running settings.
 *
 * @param inForce the new values of the live keys, and the running values of all others
 * @param applied the live keys that changed
 * @param needRestart the keys whose new values wait for a restart
 */
public record SettingsChange(Settings inForce, List<String> applied, List<String> needRestart) {
  /** Throws {@link SettingsException} if the live keys do not fit those that must stay. */
  public static SettingsChange between(Settings running, Settings wanted) {
    Walk walk = new Walk();
    Settings inForce = (Settings) walk.merge(running, wanted, "", false);
    return new SettingsChange(inForce, List.copyOf(walk.applied), List.copyOf(walk.needRestart));
  }

  /** One or two sentences for an operator. */
  public String summary() {
    String done = applied.isEmpty() ? "Nothing to apply." : "Applied " + joined(applied);
    return needRestart.isEmpty() ? done : done + " A restart is needed for " + joined(needRestart);
  }

  private static String joined(List<String> keys) {
    return String.join(", ", keys) + ".";
  }

  private static final class Walk {
    final List<String> applied = new ArrayList<>();
    final List<String> needRestart = new ArrayList<>();

    Object merge(Object running, Object wanted, String path, boolean live) {
      List<@Nullable Object> values = new ArrayList<>();
      for (Slot slot : Slot.of(running.getClass())) {
        Object old = slot.valueIn(running);
        Object fresh = slot.valueIn(wanted);
        String key = Slot.join(path, slot.name());
        boolean applies = live || slot.key().live();
        if (slot.nests()) {
          values.add(merge(requireNonNull(old), requireNonNull(fresh), key, applies));
          continue;
        }
        if (!Objects.equals(old, fresh)) {
          (applies ? applied : needRestart).add(key);
        }
        values.add(applies ? fresh : old);
      }
      return Binder.construct(running.getClass(), values.toArray(), path, key -> "until a restart");
    }
  }
}
