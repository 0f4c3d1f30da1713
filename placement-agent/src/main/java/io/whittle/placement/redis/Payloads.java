package io.whittle.placement.redis;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.whittle.config.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports and plans as JSON, each inside an object that states the format. */
final class Payloads {
  private static final Logger LOG = LoggerFactory.getLogger(Payloads.class);
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .addModule(
              new SimpleModule()
                  .addSerializer(Version.class, new KeyWriter())
                  .addDeserializer(Version.class, new KeyReader()))
          .build();

  private Payloads() {}

  static String write(Object body) {
    try {
      return JSON.writeValueAsString(new Envelope<>(Redis.FORMAT, body));
    } catch (JsonProcessingException unexpected) {
      throw new UncheckedIOException(unexpected);
    }
  }

  /** Empty for a missing payload, and for a damaged one, which must not stop the others. */
  static <T> Optional<T> read(String key, @Nullable String payload, Class<T> type) {
    if (payload == null) {
      return Optional.empty();
    }
    try {
      Envelope<?> envelope =
          JSON.readValue(
              payload, JSON.getTypeFactory().constructParametricType(Envelope.class, type));
      if (envelope != null && envelope.format() == Redis.FORMAT && envelope.body() != null) {
        return Optional.of(type.cast(envelope.body()));
      }
      LOG.warn("Ignoring {} in Redis: it is not in format {}", key, Redis.FORMAT);
    } catch (JsonProcessingException damaged) {
      LOG.warn("Ignoring {} in Redis: {}", key, damaged.getOriginalMessage());
    }
    return Optional.empty();
  }

  record Envelope<T>(int format, @Nullable T body) {}

  private static final class KeyWriter extends JsonSerializer<Version> {
    @Override
    public void serialize(Version version, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      json.writeString(version.key());
    }
  }

  private static final class KeyReader extends JsonDeserializer<Version> {
    @Override
    public Version deserialize(JsonParser json, DeserializationContext context) throws IOException {
      String key = json.getText();
      return Version.parse(key)
          .orElseThrow(() -> JsonMappingException.from(json, "unknown version " + key));
    }
  }
}
