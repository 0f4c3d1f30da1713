package io.whittle.config.file;

import io.whittle.config.Profile;
import io.whittle.config.Settings;
import java.lang.reflect.Type;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints settings as YAML that reads back to the same settings, except that secrets are hidden. */
public final class SettingsText {
  private static final String HIDDEN = "(hidden)";
  private static final Pattern PLAIN = Pattern.compile("[\\w/][\\w./-]*");

  private SettingsText() {}

  public static String of(Settings settings) {
    StringBuilder text = new StringBuilder();
    block(settings, "", text);
    return text.toString();
  }

  private static void block(Object section, String indent, StringBuilder text) {
    for (Slot slot : Slot.of(section.getClass())) {
      Object value = slot.valueIn(section);
      Type element = Slot.element(slot.type());
      text.append(indent).append(slot.name()).append(':');
      if (value != null && Slot.isSection(slot.type())) {
        block(value, indent + "  ", text.append('\n'));
      } else if (value instanceof Map<?, ?> map && !map.isEmpty()) {
        map.forEach(
            (name, item) -> text.append("\n%s  %s: %s".formatted(indent, flow(name), flow(item))));
        text.append('\n');
      } else if (value instanceof List<?> list && !list.isEmpty() && Slot.isSection(element)) {
        list.forEach(item -> text.append("\n%s  - %s".formatted(indent, flow(item))));
        text.append('\n');
      } else {
        text.append(' ').append(flow(slot, value)).append('\n');
      }
    }
  }

  private static String flow(Slot slot, @Nullable Object value) {
    return flow(value != null && slot.key().secret() ? HIDDEN : value);
  }

  /** One value on one line. */
  static String flow(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    if (value instanceof Profile profile && !profile.adapts()) {
      return "{}";
    }
    if (value instanceof List<?> list) {
      return list.stream().map(SettingsText::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (Slot.isSection(value.getClass())) {
      return Slot.of(value.getClass()).stream()
          .map(slot -> slot.name() + ": " + flow(slot, slot.valueIn(value)))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return quoted(value instanceof URI url ? withoutPassword(url) : Scalars.format(value));
  }

  private static String withoutPassword(URI url) {
    String user = url.getRawUserInfo();
    return user == null ? url.toString() : url.toString().replace(user + "@", HIDDEN + "@");
  }

  private static String quoted(String text) {
    return PLAIN.matcher(text).matches() && !text.equalsIgnoreCase("null")
        ? text
        : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
