package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.demo.Scenery;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TranscodeCommandTest {
  @TempDir Path folder;
  private Path input;
  private Path output;

  @BeforeEach
  void writePhoto() throws IOException {
    input = folder.resolve("a photo.bin");
    output = folder.resolve("out");
    ImageIO.write(Scenery.landscape(1, 900, 300), "jpeg", input.toFile());
  }

  @Test
  void writesTheVersionThatTheProfileAndAcceptAskFor() throws IOException {
    CommandRun run =
        CommandRun.of(
            "transcode", input, "--profile", "minimal", "--accept", "image/jpeg", "-o", output);

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).contains("w480-jpeg (image/jpeg)", "% saved");
    BufferedImage image = ImageIO.read(output.toFile());
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(480, 160);
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void copiesWhatTheProxyWouldPassAndSaysWhy() throws IOException {
    Files.write(input, Arrays.copyOf(Files.readAllBytes(input), 2000));

    CommandRun run = CommandRun.of("transcode", input, "--profile", "phone", "-o", output);

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).contains("a copy of the original (corrupt: the picture is cut off");
    assertThat(output).hasSameBinaryContentAs(input);
  }

  @Test
  void badArgumentsAreNamedAndNothingIsWritten() {
    assertBadInput("there are [original, tablet, phone", input, "fone", output);
    assertBadInput("no such file", folder.resolve("missing"), "phone", output);
    assertBadInput("no such folder", input, "phone", folder.resolve("missing/out"));
    assertBadInput("not the input", input, "phone", input);
    assertThat(folder.toFile().list()).hasSize(1);
  }

  private static void assertBadInput(String message, Path in, String profile, Path out) {
    CommandRun run = CommandRun.of("transcode", in, "--profile", profile, "-o", out);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
