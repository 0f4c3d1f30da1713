package io.whittle.proxy.placement;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Version;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.redis.Purge;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.flow.Preseeding;
import io.whittle.proxy.time.ClockTicker;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Brings the store in line with the plan, one version at a time and only while no other job waits
 * for a worker. One thread calls {@link #work}; any may change the tasks.
 */
final class Preseeder {
  private static final int MOST_FAILURES = 10_000;

  /** A plan's entry, for a resource that this node knows. */
  record Task(Subject subject, Plan.Entry entry) {}

  private final Parts parts;
  private final Store store;
  private final Preseeding preseeding;
  private final Listening listening;
  private final FetchAllowance allowance;
  private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();

  /** What did not work is left alone for a window, so that no round repeats a wasted fetch. */
  private final Cache<Copy, Boolean> failures;

  Preseeder(Parts parts, Preseeding preseeding, Listening listening, FetchAllowance allowance) {
    this.parts = parts;
    this.store = parts.store();
    this.preseeding = preseeding;
    this.listening = listening;
    this.allowance = allowance;
    this.failures =
        Caffeine.newBuilder()
            .maximumSize(MOST_FAILURES)
            .ticker(new ClockTicker(parts.clock()))
            .expireAfterWrite(parts.settings().get().placement().window())
            .build();
  }

  /** Pictures go first, since one film can take as long as thousands of them. */
  synchronized void replaceTasks(List<Task> planned) {
    tasks.clear();
    planned.stream()
        .sorted(Comparator.comparing(task -> task.subject().kind() != MediaKind.PICTURE))
        .forEach(tasks::add);
  }

  synchronized void cancel(Purge purge) {
    tasks.removeIf(task -> purge.covers(task.subject().url()));
  }

  /** Returns when nothing is left to do, or when the workers are wanted for clients. */
  void work() {
    try {
      while (parts.transcoder().load().queued() == 0) {
        Task task = tasks.poll();
        if (task == null) {
          return;
        }
        carryOut(task.subject(), task.entry());
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException failure) {
      throw new IllegalStateException("pre-seeding failed", failure.getCause());
    }
  }

  private void carryOut(Subject subject, Plan.Entry entry)
      throws InterruptedException, ExecutionException {
    Resource resource = find(subject);
    boolean complete = true;
    for (Version version : entry.hold()) {
      if (!holds(resource, version)) {
        resource = obtain(subject, resource, version);
        complete &= holds(resource, version);
      }
    }
    // Until all is held, what is to be shed may still be needed as a source.
    for (Version version : entry.shed()) {
      if (complete && resource != null && holds(resource, version)) {
        store.remove(resource, version.key()).get();
        resource = find(subject);
      }
    }
    if (resource != null) {
      listening.changed(resource);
    }
  }

  private @Nullable Resource obtain(Subject subject, @Nullable Resource before, Version version)
      throws InterruptedException, ExecutionException {
    Copy copy = new Copy(subject.storeId(), version.key());
    if (failures.getIfPresent(copy) != null || !isWorthStarting(subject, before, version)) {
      return before;
    }
    Resource resource = before;
    if (resource == null || !preseeding.canMake(resource, version)) {
      if (!mayFetch(subject, resource)) {
        return before;
      }
      resource = fetch(subject, version);
    }
    if (resource != null && preseeding.canMake(resource, version)) {
      preseeding.make(resource, version).get();
      resource = find(subject);
    }
    if (holds(resource, version)) {
      listening.preseeded(copy);
    } else {
      failures.put(copy, true);
    }
    return resource;
  }

  /** A job that outlasts the window would end after the demand for it was last seen. */
  private boolean isWorthStarting(Subject subject, @Nullable Resource resource, Version version) {
    if (version instanceof Version.Original) {
      return true;
    }
    StoredVersion original = StoredVersion.original(subject.original());
    return subject.adaptable()
        && (resource == null || !resource.declined().containsKey(version.key()))
        && preseeding.millis(Version.ORIGINAL.key(), original, version)
            <= parts.settings().get().placement().window().toMillis();
  }

  private boolean mayFetch(Subject subject, @Nullable Resource resource) {
    return !subject.credentials()
        && (resource == null || !resource.origin().credentials())
        && preseeding.mayBeStorable(subject.url())
        && allowance.covers(subject.original().length());
  }

  private @Nullable Resource fetch(Subject subject, Version version)
      throws InterruptedException, ExecutionException {
    Resource fetched = preseeding.fetch(subject.request(), version).get().orElse(null);
    long bytes = subject.original().length();
    if (fetched != null) {
      StoredVersion handed = holds(fetched, Version.ORIGINAL) ? null : fetched.full(version.key());
      bytes = (handed == null ? fetched.origin().original() : handed.blob()).length();
    }
    allowance.charge(bytes);
    return fetched;
  }

  private @Nullable Resource find(Subject subject) throws InterruptedException, ExecutionException {
    return store
        .find(subject.storeId())
        .get()
        .filter(found -> found.origin().url().equals(subject.url()))
        .orElse(null);
  }

  private static boolean holds(@Nullable Resource resource, Version version) {
    return resource != null && resource.full(version.key()) != null;
  }
}
