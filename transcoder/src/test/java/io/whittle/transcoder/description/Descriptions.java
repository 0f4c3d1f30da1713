package io.whittle.transcoder.description;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/** Runs the description adapter on text. */
final class Descriptions {
  private Descriptions() {}

  static String adapt(String text, int shortSide) {
    return adapt(text, new DescriptionVersion(shortSide, 0, 0, Set.of()));
  }

  static String adapt(String text, DescriptionVersion device) {
    return new String(DescriptionAdapter.adapt(text.getBytes(UTF_8), device, 64), UTF_8);
  }

  /** The text without the lines that contain any of the marks. */
  static String without(String text, String... marks) {
    return Arrays.stream(text.split("(?<=\n)"))
        .filter(line -> Arrays.stream(marks).noneMatch(line::contains))
        .collect(Collectors.joining());
  }

  static void assertRefused(Reason reason, Runnable action) {
    assertThatThrownBy(action::run)
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
  }
}
