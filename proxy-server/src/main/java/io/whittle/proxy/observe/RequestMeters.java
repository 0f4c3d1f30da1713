package io.whittle.proxy.observe;

import io.micrometer.core.instrument.Timer;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Counts finished requests. Every series exists from the start, so recording is a few adds. */
final class RequestMeters {
  private static final double[] LATENCY_SECONDS = {
    0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60
  };
  private static final List<String> BUILT_IN_PROFILES =
      List.of("original", "tablet", "phone", "saver", "minimal");
  private static final List<String> STATUS_CLASSES =
      List.of("none", "1xx", "2xx", "3xx", "4xx", "5xx");

  private record ProfileMeters(List<LongAdder> requests, LongAdder sent, LongAdder saved) {}

  private final Metrics metrics;
  private final Map<String, ProfileMeters> profiles = new ConcurrentHashMap<>();
  private final List<Timer> latencies;
  private final List<LongAdder> reasons;
  private final List<LongAdder> statuses;
  private final LongAdder received;

  RequestMeters(Metrics metrics) {
    this.metrics = metrics;
    latencies = Arrays.stream(Outcome.values()).map(this::latency).toList();
    reasons = Arrays.stream(Reason.values()).map(this::reason).toList();
    statuses = STATUS_CLASSES.stream().map(this::status).toList();
    received = metrics.counter("received_bytes", "Body bytes from clients.");
    BUILT_IN_PROFILES.forEach(name -> profiles.put(name, profile(name)));
  }

  void count(Journal.Entry entry) {
    Verdict verdict = entry.verdict();
    ProfileMeters profile = profiles.get(verdict.profile());
    if (profile == null) {
      profile = profiles.computeIfAbsent(verdict.profile(), this::profile);
    }
    int outcome = verdict.outcome().ordinal();
    profile.requests.get(outcome).increment();
    profile.sent.add(entry.bytesOut());
    profile.saved.add(Savings.of(entry));
    received.add(entry.bytesIn());
    statuses.get(Math.min(entry.status() / 100, statuses.size() - 1)).increment();
    latencies.get(outcome).record(entry.durationNanos(), TimeUnit.NANOSECONDS);
    Reason reason = verdict.reason();
    if (reason != null) {
      reasons.get(reason.ordinal()).increment();
    }
  }

  private ProfileMeters profile(String name) {
    return new ProfileMeters(
        Arrays.stream(Outcome.values()).map(outcome -> requests(outcome, name)).toList(),
        metrics.counter("sent_bytes", "Body bytes to clients.", "profile", name),
        metrics.counter("saved_bytes", "Bytes that adaptation spared clients.", "profile", name));
  }

  private LongAdder requests(Outcome outcome, String profile) {
    String help = "Finished requests and tunnels.";
    return metrics.counter("requests", help, "outcome", outcome.token(), "profile", profile);
  }

  private Timer latency(Outcome outcome) {
    String help = "Time from a request's head to the end of its response.";
    return metrics.histogram("request_duration", help, LATENCY_SECONDS, "outcome", outcome.token());
  }

  private LongAdder reason(Reason reason) {
    String help = "Responses that were not adapted, by reason.";
    return metrics.counter("reasons", help, "reason", reason.token());
  }

  private LongAdder status(String statusClass) {
    return metrics.counter("responses", "Responses by class of status.", "status", statusClass);
  }
}
