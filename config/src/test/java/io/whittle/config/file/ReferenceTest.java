package io.whittle.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Settings;
import io.whittle.config.value.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ReferenceTest {
  private static final Path YAML = Path.of("whittle.yaml");
  private static final Path PAGE = Path.of("../docs/settings.md");
  private static final String STALE = "run: mvn -pl config test -Dtest=ReferenceTest -Dregenerate";

  @BeforeAll
  static void regenerateWhenAsked() throws IOException {
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(YAML, Reference.yaml());
      Files.writeString(PAGE, Reference.markdown());
    }
  }

  @Test
  void theShippedFilesMatchTheCode() {
    assertThat(YAML).as(STALE).hasContent(Reference.yaml());
    assertThat(PAGE).as(STALE).hasContent(Reference.markdown());
  }

  @Test
  void theCommentedFileHoldsTheDefaultsWithOrWithoutItsHashes() {
    String uncommented = Reference.yaml().replaceAll("(?m)^( *)#(?=\\w)", "$1");
    assertThat(uncommented).contains("\n  size: 10GB\n");
    assertThat(SettingsText.of(SettingsFile.parse(Reference.yaml())))
        .isEqualTo(SettingsText.of(SettingsFile.parse("")));
    assertThat(SettingsFile.parse(uncommented))
        .usingRecursiveComparison()
        .ignoringFields("cache.dir")
        .withEqualsForType(Path::equals, Path.class)
        .withEqualsForType(Network::equals, Network.class)
        .isEqualTo(SettingsFile.parse(""));
  }

  @Test
  void everyExampleIsValidAndPrintsBack() {
    Settings settings = SettingsFile.parse(examples(Settings.class));
    assertThat(settings.rules()).hasSize(3);
    assertThat(SettingsFile.parse(SettingsText.of(settings))).isEqualTo(settings);
  }

  private static String examples(Class<?> section) {
    return Slot.of(section).stream()
        .filter(slot -> !slot.key().secret() && (slot.nests() || !slot.key().example().isEmpty()))
        .map(
            slot ->
                slot.name()
                    + ": "
                    + (slot.nests() ? examples(slot.component().getType()) : slot.key().example()))
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
