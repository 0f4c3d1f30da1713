package io.whittle.config;

import io.whittle.config.value.ByteSize;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The {@code log} section. */
public record LogSettings(
    @Key(doc = "How much the server says on standard error.", fallback = "info") Level level,
    @Key(doc = "The form of the access log.", fallback = "json") Format format,
    @Key(
            doc = "The access log's file. Without one, it goes to standard output.",
            fallback = "null",
            example = "/var/log/whittle/access.log")
        @Nullable Path file,
    @Key(doc = "The file is rotated at this size.", fallback = "100MB", min = 1024)
        ByteSize rotateSize,
    @Key(doc = "How many rotated files are kept.", fallback = "5", min = 1, max = 20) int keep,
    @Key(doc = "Whether URLs are logged with their query strings.", fallback = "false")
        boolean queryStrings) {

  /** The least severe messages that are written. */
  public enum Level {
    ERROR,
    WARN,
    INFO,
    DEBUG
  }

  /** The forms of the access log. */
  public enum Format {
    JSON,
    SQUID,
    OFF
  }
}
