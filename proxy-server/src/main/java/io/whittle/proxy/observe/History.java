package io.whittle.proxy.observe;

import io.whittle.config.Outcome;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The latest requests, the last half hour by outcome, and totals since the start. */
public final class History {
  public static final int STEP_SECONDS = 30;
  private static final int STEPS = 60;
  private static final int RECENT = 200;
  private static final long STEP_MILLIS = STEP_SECONDS * 1000L;

  /** What happened in some span of time. Requests are counted by the token of their outcome. */
  public record Tally(
      long epochMillis, Map<String, Long> requests, long sentBytes, long savedBytes) {}

  private final InstantSource clock;
  private final Deque<Visit> recent = new ArrayDeque<>();
  private final Counts[] steps = new Counts[STEPS];
  private final Counts total;

  History(InstantSource clock) {
    this.clock = clock;
    this.total = new Counts(clock.millis());
    Arrays.setAll(steps, index -> new Counts(-1));
  }

  synchronized void add(List<Visit> visits) {
    for (Visit visit : visits) {
      total.add(visit);
      step(visit.epochMillis() / STEP_MILLIS).add(visit);
    }
    visits.subList(Math.max(0, visits.size() - RECENT), visits.size()).forEach(recent::addFirst);
    while (recent.size() > RECENT) {
      recent.removeLast();
    }
  }

  /** Newest first. */
  public synchronized List<Visit> recent() {
    return List.copyOf(recent);
  }

  /** Oldest first, ending with the step that is under way. */
  public synchronized List<Tally> timeline() {
    long now = clock.millis() / STEP_MILLIS;
    return LongStream.rangeClosed(now - STEPS + 1, now).mapToObj(n -> step(n).tally()).toList();
  }

  public synchronized Tally total() {
    return total.tally();
  }

  private Counts step(long number) {
    int index = Math.floorMod(number, STEPS);
    if (steps[index].startMillis != number * STEP_MILLIS) {
      steps[index] = new Counts(number * STEP_MILLIS);
    }
    return steps[index];
  }

  private static final class Counts {
    final long startMillis;
    final long[] requests = new long[Outcome.values().length];
    long sentBytes;
    long savedBytes;

    Counts(long startMillis) {
      this.startMillis = startMillis;
    }

    void add(Visit visit) {
      requests[visit.entry().verdict().outcome().ordinal()]++;
      sentBytes += visit.entry().bytesOut();
      savedBytes += visit.savedBytes();
    }

    Tally tally() {
      Map<String, Long> byOutcome = new LinkedHashMap<>();
      for (Outcome outcome : Outcome.values()) {
        byOutcome.put(outcome.token(), requests[outcome.ordinal()]);
      }
      return new Tally(startMillis, byOutcome, sentBytes, savedBytes);
    }
  }
}
