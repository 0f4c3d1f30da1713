package io.whittle.config.file;

import io.whittle.config.InvalidSetting;
import io.whittle.config.Key;
import io.whittle.config.Settings;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds the settings records from nodes: the environment over the file over the defaults. */
final class Binder {
  private final Scalars scalars;
  private final Map<String, String> environment;
  private final Map<String, String> places = new HashMap<>();

  Binder(Scalars scalars, Map<String, String> environment) {
    this.scalars = scalars;
    this.environment = environment;
  }

  Settings bind(Node root) {
    return (Settings) section(Settings.class, root, "");
  }

  private Object section(Class<?> type, Node node, String path) {
    Map<String, Node> written = written(type, node, path);
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      Key key = components[i].getAnnotation(Key.class);
      if (key == null) {
        // The one component that is no key takes the name under which a map lists the section.
        values[i] = path.substring(path.indexOf('.') + 1);
      } else {
        Slot slot = new Slot(components[i], key);
        Node given = written.getOrDefault(slot.name(), new Node.Empty(node.place()));
        values[i] = slot(slot, given, Slot.join(path, slot.name()));
      }
    }
    return construct(type, values, path, key -> places.getOrDefault(key, node.place()));
  }

  private Map<String, Node> written(Class<?> type, Node node, String path) {
    List<String> known = Slot.of(type).stream().map(Slot::name).toList();
    Map<String, Node> written = new HashMap<>();
    for (Map.Entry<String, Node> entry : entries(node, path).entrySet()) {
      String name = entry.getKey().replace('_', '-');
      String place = entry.getValue().place();
      if (!known.contains(name)) {
        throw new SettingsException(
            place, Slot.join(path, entry.getKey()), Spelling.unknownKey(name, path, known));
      }
      Node earlier = written.put(name, entry.getValue());
      if (earlier != null && !earlier.place().equals(Slot.DEFAULT_PLACE)) {
        throw new SettingsException(place, Slot.join(path, name), "this key is repeated");
      }
    }
    return written;
  }

  private @Nullable Object slot(Slot slot, Node given, String path) {
    Node node = overridden(slot, given, path);
    places.put(path, node.place());
    if (slot.component().getType() == Map.class) {
      node = merge(slot.fallback(), node);
    }
    if (node instanceof Node.Empty && !slot.nests()) {
      if (slot.key().fallback().isEmpty()) {
        throw new SettingsException(node.place(), path, "this key is required");
      }
      if (slot.optional() && !overridesBelow(slot, path)) {
        return null;
      }
      node = slot.fallback();
    }
    return value(slot.type(), slot.key(), node, path);
  }

  private Object value(Type type, Key key, Node node, String path) {
    if (type instanceof ParameterizedType container) {
      return container.getRawType().equals(List.class)
          ? list(Slot.element(type), key, node, path)
          : map(Slot.element(type), key, node, path);
    }
    if (Slot.isSection(type)) {
      return section((Class<?>) type, node, path);
    }
    if (!(node instanceof Node.Scalar scalar)) {
      throw new SettingsException(node.place(), path, "expected one value here");
    }
    try {
      return scalars.parse((Class<?>) type, key, scalar);
    } catch (IllegalArgumentException wrong) {
      throw new SettingsException(node.place(), path, String.valueOf(wrong.getMessage()));
    }
  }

  private List<Object> list(Type element, Key key, Node node, String path) {
    List<Node> items = node instanceof Node.Sequence sequence ? sequence.items() : List.of(node);
    List<Object> values = new ArrayList<>();
    for (Node item : items) {
      values.add(value(element, key, item, path + "[" + values.size() + "]"));
    }
    return List.copyOf(values);
  }

  private Map<String, Object> map(Type element, Key key, Node node, String path) {
    Map<String, Object> values = new LinkedHashMap<>();
    entries(node, path)
        .forEach((name, item) -> values.put(name, value(element, key, item, path + "." + name)));
    return Collections.unmodifiableMap(values);
  }

  private Node overridden(Slot slot, Node given, String path) {
    String variable = variable(path);
    String text = environment.get(variable);
    // Compose and systemd pass a variable that nobody set as an empty one.
    if (text == null || text.isBlank() || slot.nests()) {
      return given;
    }
    if (slot.type() instanceof ParameterizedType || Slot.isSection(slot.type())) {
      boolean bare =
          slot.component().getType() == List.class && !text.strip().matches("(?s)[\\[{].*");
      return bare ? commaSeparated(variable, text) : YamlReader.read(text, line -> variable);
    }
    return text.equals("null") ? new Node.Empty(variable) : new Node.Scalar(variable, text.strip());
  }

  private boolean overridesBelow(Slot slot, String path) {
    return Slot.isSection(slot.type())
        && Slot.of(slot.component().getType()).stream()
            .map(inner -> environment.getOrDefault(variable(path + "." + inner.name()), ""))
            .anyMatch(text -> !text.isBlank());
  }

  private static String variable(String path) {
    return "WHITTLE_" + path.replace("]", "").replaceAll("[.\\[-]", "_").toUpperCase(Locale.ROOT);
  }

  private static Node commaSeparated(String place, String text) {
    return new Node.Sequence(
        place,
        Arrays.stream(text.strip().split("[,\\s]+"))
            .<Node>map(item -> new Node.Scalar(place, item))
            .toList());
  }

  private static Node merge(Node base, Node over) {
    if (base instanceof Node.Mapping below && over instanceof Node.Mapping above) {
      Map<String, Node> merged = new LinkedHashMap<>(below.entries());
      above.entries().forEach((name, node) -> merged.merge(name, node, Binder::merge));
      return new Node.Mapping(over.place(), merged);
    }
    return over instanceof Node.Empty ? base : over;
  }

  private static Map<String, Node> entries(Node node, String path) {
    if (node instanceof Node.Empty) {
      return Map.of();
    }
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries();
    }
    throw new SettingsException(
        node.place(),
        path,
        "expected keys here, each as \"key: value\" with a space after the colon");
  }

  /** Calls a section's constructor, whose complaint is reported at the place of its key. */
  static Object construct(
      Class<?> type, @Nullable Object[] values, String path, UnaryOperator<String> placeOfKey) {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return type.getDeclaredConstructor(types).newInstance(values);
    } catch (InvocationTargetException thrown) {
      if (!(thrown.getCause() instanceof IllegalArgumentException wrong)) {
        throw new IllegalStateException(thrown);
      }
      String key = wrong instanceof InvalidSetting named ? Slot.join(path, named.key()) : path;
      throw new SettingsException(placeOfKey.apply(key), key, String.valueOf(wrong.getMessage()));
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("cannot build " + type, failure);
    }
  }
}
