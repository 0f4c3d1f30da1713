package io.whittle.config.file;

import io.whittle.config.Key;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One key of a section, as its record declares it. */
record Slot(RecordComponent component, Key key) {
  static final String DEFAULT_PLACE = "the default";

  static List<Slot> of(Class<?> section) {
    return Arrays.stream(section.getRecordComponents())
        .filter(component -> component.isAnnotationPresent(Key.class))
        .map(component -> new Slot(component, component.getAnnotation(Key.class)))
        .toList();
  }

  /** Whether the type is a record of keys. */
  static boolean isSection(Type type) {
    return type instanceof Class<?> raw && raw.isRecord() && !of(raw).isEmpty();
  }

  /** What a list or a map holds; any other type stands for itself. */
  static Type element(Type type) {
    if (type instanceof ParameterizedType container) {
      Type[] arguments = container.getActualTypeArguments();
      return arguments[arguments.length - 1];
    }
    return type;
  }

  static String join(String path, String name) {
    return path.isEmpty() ? name : path + "." + name;
  }

  String name() {
    return component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  Type type() {
    return component.getGenericType();
  }

  boolean optional() {
    return key.fallback().equals("null");
  }

  /** Whether this is a section that is always there. */
  boolean nests() {
    return isSection(type()) && !optional();
  }

  Node fallback() {
    return YamlReader.read(key.fallback(), line -> DEFAULT_PLACE);
  }

  @Nullable Object valueIn(Object section) {
    try {
      return component.getAccessor().invoke(section);
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("cannot read " + component, failure);
    }
  }
}
