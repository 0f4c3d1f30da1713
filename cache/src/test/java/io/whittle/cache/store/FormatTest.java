package io.whittle.cache.store;

import static io.whittle.cache.store.Stores.ORIGINAL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every format that was ever released has to open whole. Never change a sample; add the next. */
class FormatTest {
  private static final String URL = "http://a.example/photo";

  @Test
  void opensADirectoryOfVersionOne(@TempDir Path dir) throws IOException {
    try (InputStream sample = FormatTest.class.getResourceAsStream("cache-version-1.txt")) {
      for (String line : new String(sample.readAllBytes(), UTF_8).lines().toList()) {
        String[] pathAndBytes = line.split(" ", 2);
        Path file = dir.resolve(pathAndBytes[0]);
        Files.createDirectories(file.getParent());
        Files.write(file, Base64.getDecoder().decode(pathAndBytes[1]));
      }
    }

    try (Store store = Stores.open(dir, 1 << 20)) {
      Resource resource = Stores.only(store, URL);
      StoredVersion small = resource.versions().get("small");

      assertThat(resource.origin().varyKey().matches("", Fields.of("Accept", "image/webp")))
          .isTrue();
      assertThat(resource.head().freshMillis(2000)).isEqualTo(59_000);
      assertThat(resource.origin().kind()).isEqualTo(MediaKind.PICTURE);
      assertThat(resource.origin().fetchMillis()).isEqualTo(12.5);
      assertThat(resource.declined()).isEqualTo(Map.of("tiny", Reason.NOT_SMALLER));
      assertThat(small.rendition())
          .isEqualTo(new Rendition("w720-jpeg", "image/jpeg", 720, 480, 0, 1, "notes"));
      assertThat(small.analysis()).isEqualTo("q=71");
      assertThat(Stores.read(store.openBody(resource, ORIGINAL, true).join()))
          .isEqualTo(Stores.bytes(1, 40));
      assertThat(Stores.read(store.openBody(resource, "small", true).join()))
          .isEqualTo(Stores.bytes(2, 20));
    }
  }
}
