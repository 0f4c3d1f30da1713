package io.whittle.transcoder.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.PictureVersion;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One run of the picture adapter inside the test's JVM. */
record Adaptation(Output output, byte[] bytes) {
  private static final MediaLimits LIMITS = MediaLimits.of(SettingsFile.parse("").limits());

  /** The version is a key without its prefix, such as {@code w200-s960-jpw-keep}. */
  static Adaptation of(byte[] original, String version) throws IOException {
    return of(original, version, null, null, false);
  }

  static Adaptation of(
      byte[] input, String version, Rendition source, String analysis, boolean hurried)
      throws IOException {
    PictureVersion target = (PictureVersion) Version.parse("picture-" + version).orElseThrow();
    Path in = Files.write(Files.createTempFile("picture", ".in"), input);
    Path out = Files.createTempFile("picture", ".out");
    try {
      Task task = new Task(in, source, analysis, input.length, out, hurried, null, LIMITS);
      return new Adaptation(new PictureAdapter().adapt(target, task), Files.readAllBytes(out));
    } finally {
      Files.delete(in);
      Files.delete(out);
    }
  }

  static void assertRefused(byte[] original, String version, Reason reason) {
    assertThatThrownBy(() -> of(original, version))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason));
  }

  Rendition rendition() {
    return output.rendition();
  }

  String label() {
    return rendition().label();
  }

  String text() {
    return new String(bytes, ISO_8859_1);
  }

  BufferedImage image() throws IOException {
    return Judge.decode(bytes);
  }

  void assertLooksLike(BufferedImage original, double ssim) throws IOException {
    BufferedImage image = image();
    assertThat(image.getWidth()).isEqualTo(rendition().width());
    assertThat(image.getHeight()).isEqualTo(rendition().height());
    assertThat(Judge.ssim(original, image)).as("SSIM").isGreaterThanOrEqualTo(ssim);
    assertThat(Judge.colourError(original, image)).as("colour error").isLessThan(5);
  }
}
