package io.whittle.proxy.device;

import io.whittle.config.Settings;
import io.whittle.proxy.device.Classifier.Evidence;
import io.whittle.proxy.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * Identifies the device behind each request. Safe on any thread; a reload makes a new one.
 *
 * <p>Few sets of headers account for most requests, so answers are remembered in a table with one
 * slot per hash. Its entries are immutable, so it needs no lock: a lost write costs one more
 * classification.
 */
public final class Devices {
  private static final int SLOTS = 4096;
  private static final int MOST_REMEMBERED_CHARACTERS = 1024;

  private record Known(Evidence evidence, Device device) {}

  private final @Nullable Known[] known = new Known[SLOTS];
  private final Rules rules;
  private final Classifier classifier;
  private final Choices choices;

  public Devices(Settings settings) {
    this(settings, new Choices());
  }

  public Devices(Settings settings, Choices choices) {
    this.rules = new Rules(settings.rules());
    this.classifier = new Classifier(settings, rules.readUserAgent());
    this.choices = choices;
  }

  public Device identify(Request request) {
    Signals signals = Signals.of(request.fields());
    Evidence evidence =
        new Evidence(signals, rules.judge(request, signals.userAgent()), choices.of(request));
    int hash = evidence.hashCode();
    int slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    Known entry = known[slot];
    if (entry != null && entry.evidence.equals(evidence)) {
      return entry.device;
    }
    Device device = classifier.classify(evidence);
    if (signals.characters() <= MOST_REMEMBERED_CHARACTERS) {
      known[slot] = new Known(evidence, device);
    }
    return device;
  }
}
