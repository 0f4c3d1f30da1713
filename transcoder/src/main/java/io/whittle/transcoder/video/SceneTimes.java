package io.whittle.transcoder.video;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The result of a scene analysis: the steps whose frames become slides.
 *
 * @param steps in rising order; the first of them is shown from the start
 */
record SceneTimes(List<Integer> steps, long endMicros) {
  private static final Pattern ANALYSIS = Pattern.compile("scenes1:(\\d{1,12}):([0-9,]+)");

  static Optional<SceneTimes> read(@Nullable String analysis) {
    Matcher parts = ANALYSIS.matcher(String.valueOf(analysis));
    if (!parts.matches()) {
      return Optional.empty();
    }
    List<Integer> steps = new ArrayList<>();
    int step = 0;
    for (String gap : parts.group(2).split(",", -1)) {
      if (gap.isEmpty() || gap.length() > 6) {
        return Optional.empty();
      }
      step += Integer.parseInt(gap);
      steps.add(step);
    }
    return Optional.of(new SceneTimes(steps, Long.parseLong(parts.group(1))));
  }

  /** Writes each step as the distance from the one before, which is shorter. */
  String write() {
    return IntStream.range(0, steps.size())
        .mapToObj(i -> Integer.toString(steps.get(i) - (i == 0 ? 0 : steps.get(i - 1))))
        .collect(Collectors.joining(",", "scenes1:" + endMicros + ":", ""));
  }
}
