package io.whittle.proxy.placement;

import io.whittle.cache.store.Store;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The versions that the plan keeps from eviction. Only the agent's thread uses it. */
final class Pins {
  /** The store's thread also commits what clients fetch, so changes reach it a few at a time. */
  private static final int BATCH = 128;

  private final Store store;
  private Set<Copy> pinned = Set.of();

  Pins(Store store) {
    this.store = store;
  }

  boolean has(Copy copy) {
    return pinned.contains(copy);
  }

  void replace(Set<Copy> wanted) {
    change(pinned, wanted, false);
    change(wanted, pinned, true);
    pinned = wanted;
  }

  private void change(Set<Copy> copies, Set<Copy> except, boolean pin) {
    int sent = 0;
    for (Copy copy : copies) {
      if (!except.contains(copy)) {
        CompletableFuture<?> done = store.setPinned(copy.storeId(), copy.key(), pin);
        if (++sent % BATCH == 0) {
          done.join();
        }
      }
    }
  }
}
