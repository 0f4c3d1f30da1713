package io.whittle.config.file;

import io.whittle.config.Profile;
import io.whittle.config.Settings;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;

/** Writes the commented config file and the manual's key reference from the settings records. */
final class Reference {
  private static final Settings DEFAULTS = SettingsFile.parse("");

  private Reference() {}

  static String yaml() {
    StringBuilder text =
        new StringBuilder(
            """
            # Whittle's settings, each with its default. To change one, remove the # in front of it.
            # `whittle check --config whittle.yaml` validates this file and prints what is in force.
            # WHITTLE_CACHE_SIZE=2GB in the environment overrides cache.size, and so for every key.
            """);
    yaml(Settings.class, "", text);
    return text.toString();
  }

  private static void yaml(Class<?> section, String indent, StringBuilder text) {
    for (Slot slot : Slot.of(section)) {
      text.append(indent.isEmpty() ? "\n" : "").append(indent + "# " + slot.key().doc() + "\n");
      if (slot.component().getType().isEnum()) {
        text.append(indent + "# One of " + String.join(", ", choices(slot)) + ".\n");
      }
      if (!slot.key().example().isEmpty()) {
        String example = slot.key().example().replace("\n", "\n" + indent + "#" + " ".repeat(14));
        text.append(indent + "# For example: " + example + "\n");
      }
      if (slot.nests()) {
        text.append(indent + slot.name() + ":\n");
        yaml(slot.component().getType(), indent + "  ", text);
      } else if (slot.name().equals("profiles")) {
        text.append("profiles:\n");
        DEFAULTS.profiles().values().stream()
            .filter(Profile::adapts)
            .forEach(
                each -> text.append("  #" + each.name() + ": " + SettingsText.flow(each) + "\n"));
      } else {
        text.append(indent + "#" + slot.name() + ": " + slot.key().fallback() + "\n");
      }
    }
  }

  static String markdown() {
    StringBuilder text =
        new StringBuilder(
            """
            # Every setting

            [Configuration](configuration.md) explains the file's form, overrides and reloading.
            A key marked under "Reload" changes without a restart.

            This page and `config/whittle.yaml` are made from the settings records by
            `mvn -pl config test -Dtest=ReferenceTest -Dregenerate`.
            """);
    for (Slot slot : Slot.of(Settings.class)) {
      text.append("\n## " + slot.name() + "\n\n" + escaped(slot.key().doc()) + "\n\n");
      text.append("| Key | Default | Reload | Meaning |\n|---|---|---|---|\n");
      rows(slot, "", false, text);
    }
    return text.toString();
  }

  private static void rows(Slot slot, String section, boolean liveAbove, StringBuilder text) {
    String path = Slot.join(section, slot.name());
    boolean live = liveAbove || slot.key().live();
    if (!slot.nests()) {
      text.append(
          "| `%s` | %s | %s | %s |\n"
              .formatted(path, fallback(slot), live ? "yes" : "", meaning(slot)));
    }
    Type element = Slot.element(slot.type());
    if (Slot.isSection(element)) {
      Class<?> container = slot.component().getType();
      String below =
          path + (container == List.class ? "[]" : container == Map.class ? ".NAME" : "");
      Slot.of((Class<?>) element).forEach(inner -> rows(inner, below, live, text));
    }
  }

  private static String fallback(Slot slot) {
    String fallback = slot.key().fallback();
    if (fallback.contains("\n")) {
      return "[the built-in five](devices.md#profiles)";
    }
    return fallback.isEmpty() ? "required" : "`" + fallback + "`";
  }

  private static String meaning(Slot slot) {
    String meaning = escaped(slot.key().doc());
    if (slot.component().getType().isEnum()) {
      meaning += " One of `" + String.join("`, `", choices(slot)) + "`.";
    }
    String example = slot.key().example().replace("\n", "");
    return example.isEmpty() ? meaning : meaning + " For example `" + example + "`.";
  }

  private static List<String> choices(Slot slot) {
    return Scalars.choices(slot.component().getType());
  }

  private static String escaped(String text) {
    return text.replaceAll("[*|<]", "\\\\$0");
  }
}
