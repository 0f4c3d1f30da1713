package io.whittle.proxy.placement;

import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.placement.agent.Node;
import io.whittle.placement.demand.Demand;
import io.whittle.placement.demand.Forecast;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.redis.Purge;
import io.whittle.proxy.device.Basis;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.fleet.Membership;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.flow.Preseeding;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** This proxy as the agent sees it. */
final class PlannedCache implements Node<Subject> {
  private final Supplier<Settings> settings;
  private final Membership membership;
  private final Listening listening;
  private final Preseeding preseeding;
  private final Preseeder preseeder;
  private final Tariff tariff;
  private final Pins pins;
  private final Queue<Purge> purges = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Plan plan;

  PlannedCache(
      Parts parts,
      Membership membership,
      Listening listening,
      Preseeding preseeding,
      Preseeder preseeder) {
    this.settings = parts.settings();
    this.membership = membership;
    this.listening = listening;
    this.preseeding = preseeding;
    this.preseeder = preseeder;
    this.tariff = new Tariff(preseeding);
    this.pins = new Pins(parts.store());
  }

  Optional<Plan> plan() {
    return Optional.ofNullable(plan);
  }

  /** What an operator purges must not come back by itself, so its demand is forgotten too. */
  void purged(Purge purge) {
    purges.add(purge);
    preseeder.cancel(purge);
  }

  @Override
  public void drainInto(Demand<Subject> demand) {
    boolean wanted = budgetBytes() > 0 || membership.inFleet();
    listening.drain(
        (sighting, weight) -> {
          if (wanted) {
            count(sighting, weight, demand);
          }
        });
    List<Purge> recent = new ArrayList<>();
    for (Purge purge = purges.poll(); purge != null; purge = purges.poll()) {
      recent.add(purge);
    }
    if (!recent.isEmpty()) {
      demand.forgetIf(subject -> recent.stream().anyMatch(purge -> purge.covers(subject.url())));
    }
  }

  @Override
  public NodeReport report(List<Forecast<Subject>> forecasts) {
    return new NodeReport(
        membership.name(), membership.uplink(), budgetBytes(), tariff.price(forecasts));
  }

  @Override
  public void follow(Plan given, Demand<Subject> demand) {
    // Planning takes a while, and purges may have come meanwhile.
    drainInto(demand);
    boolean on = budgetBytes() > 0;
    List<Plan.Entry> followed = new ArrayList<>();
    List<Preseeder.Task> tasks = new ArrayList<>();
    Set<Copy> held = new HashSet<>();
    IdentityHashMap<Version, String> keys = new IdentityHashMap<>();
    Function<Version, String> keyOf = version -> keys.computeIfAbsent(version, Version::key);
    for (Plan.Entry entry : on ? given.entries() : List.<Plan.Entry>of()) {
      Subject subject = demand.subject(entry.resource()).orElse(null);
      if (subject != null) {
        followed.add(entry);
        entry.hold().forEach(each -> held.add(new Copy(subject.storeId(), keyOf.apply(each))));
        Plan.Entry safe = withSafeShedding(subject, entry);
        if (!looksDone(subject, safe, keyOf)) {
          tasks.add(new Preseeder.Task(subject, safe));
        }
      }
    }
    pins.replace(held);
    preseeder.replaceTasks(tasks);
    purges.forEach(preseeder::cancel);
    plan = on ? new Plan(given.planner(), given.madeAtMillis(), followed) : null;
  }

  /**
   * Goes by what was last seen, so that a plan that is in place costs no reading of records. What
   * was not pinned may have been evicted since.
   */
  private boolean looksDone(Subject subject, Plan.Entry entry, Function<Version, String> keyOf) {
    for (Version version : entry.hold()) {
      String key = keyOf.apply(version);
      if (!subject.holds(key) || !pins.has(new Copy(subject.storeId(), key))) {
        return false;
      }
    }
    return entry.shed().stream().map(keyOf).noneMatch(subject::holds);
  }

  /** A playback may be reading any version of a film or a sound, so only pictures are shed. */
  private static Plan.Entry withSafeShedding(Subject subject, Plan.Entry entry) {
    return subject.kind() == MediaKind.PICTURE
        ? entry
        : new Plan.Entry(entry.resource(), entry.hold(), List.of(), entry.bytes(), entry.saving());
  }

  private void count(Listening.Sighting sighting, double weight, Demand<Subject> demand) {
    Resource resource = sighting.resource();
    Subject subject = Subject.of(resource, preseeding.isAdaptable(resource));
    long number = subject.number(settings.get().parent() != null);
    tariff.learn(resource);
    Device device = sighting.device();
    // In a fleet a child reports its clients' demand itself.
    if (device == null || (device.basis() == Basis.DOWNSTREAM && membership.inFleet())) {
      demand.record(number, subject, subject.kind(), Version.ORIGINAL, 0);
    } else {
      demand.record(number, subject, subject.kind(), device.wants(subject.kind()), weight);
    }
  }

  private long budgetBytes() {
    Settings now = settings.get();
    return (long) (now.placement().share() * now.cache().size().bytes());
  }
}
