package io.whittle.proxy.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Text files that are packed beside a class. */
public final class Assets {
  private Assets() {}

  public static String text(Class<?> neighbour, String name) {
    try (InputStream input = requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return new String(input.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
