package io.whittle.simulator.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  @Test
  void aTableSetsNumbersToTheRight() {
    Table table =
        new Table(List.of("Name", "Hits"), List.of(List.of("a", "7"), List.of("benefit", "1,200")));
    assertThat(table.text()).isEqualTo("Name      Hits\na            7\nbenefit  1,200\n");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void markupInAnyTextStaysText(int steps) {
    String text = "<script>\"";
    Chart.Series flat = new Chart.Series(text, Collections.nCopies(steps, 0.0));
    String html =
        new Report(text)
            .heading(text)
            .paragraph(text)
            .table(new Table(List.of(text), List.of(List.of(text))))
            .charts(List.of(new Chart(text, text, Collections.nCopies(steps, text), List.of(flat))))
            .html();
    assertThat(html).contains("<svg", "&lt;script&gt;&quot;").doesNotContain("<script", "NaN");
  }

  @Test
  void progressIsQuietAtFirstAndThenSparing() {
    List<String> lines = new ArrayList<>();
    AtomicLong seconds = new AtomicLong();
    Progress progress = new Progress(lines::add, () -> Instant.ofEpochSecond(seconds.get()));
    while (seconds.incrementAndGet() < 10) {
      progress.update("lru", seconds.doubleValue() / 10);
    }
    assertThat(lines).containsExactly(" 20%  lru, about 8 s left", " 70%  lru, about 3 s left");
  }
}
