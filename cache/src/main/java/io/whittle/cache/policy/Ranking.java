package io.whittle.cache.policy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Entries by a key, lowest first, and the least recently used among equals.
 *
 * <p>A heap with four children to a node, which holds copies of the keys. A key may rise without
 * notice: the copy is corrected only if it reaches the top. So a hit costs nothing here, and each
 * correction is paid for by the hit that caused it. A key that falls must be reported.
 */
final class Ranking {
  /** Which of an entry's two slot fields a ranking uses, so that it can be in two at once. */
  enum Slot {
    FIRST,
    SECOND
  }

  private static final int CHILDREN = 4;

  private final ToDoubleFunction<Entry> key;
  private final Slot slotField;
  private @Nullable Entry[] entries = new Entry[16];
  private double[] keys = new double[16];
  private long[] uses = new long[16];
  private int size;

  Ranking(Slot slotField, ToDoubleFunction<Entry> key) {
    this.slotField = slotField;
    this.key = key;
  }

  void add(Entry entry) {
    if (size == entries.length) {
      int capacity = size + size / 4;
      entries = Arrays.copyOf(entries, capacity);
      keys = Arrays.copyOf(keys, capacity);
      uses = Arrays.copyOf(uses, capacity);
    }
    siftUp(size++, entry, key.applyAsDouble(entry), entry.lastUse);
  }

  void remove(Entry entry) {
    int slot = slotOf(entry);
    Entry last = entryAt(--size);
    entries[size] = null;
    if (slot < size) {
      if (slot > 0 && precedes(keys[size], uses[size], (slot - 1) / CHILDREN)) {
        siftUp(slot, last, keys[size], uses[size]);
      } else {
        siftDown(slot, last, keys[size], uses[size]);
      }
    }
    setSlot(entry, Entry.UNRANKED);
  }

  /** Reports that the key of an entry may have fallen. Does nothing if the entry is not here. */
  void lowered(Entry entry) {
    int slot = slotOf(entry);
    double now = key.applyAsDouble(entry);
    if (slot != Entry.UNRANKED && precedes(now, entry.lastUse, slot)) {
      siftUp(slot, entry, now, entry.lastUse);
    }
  }

  @Nullable Entry lowest() {
    while (size > 0) {
      Entry top = entryAt(0);
      double now = key.applyAsDouble(top);
      if (Double.compare(now, keys[0]) == 0 && top.lastUse == uses[0]) {
        return top;
      }
      siftDown(0, top, now, top.lastUse);
    }
    return null;
  }

  private void siftUp(int from, Entry entry, double entryKey, long use) {
    int slot = from;
    while (slot > 0 && precedes(entryKey, use, (slot - 1) / CHILDREN)) {
      int parent = (slot - 1) / CHILDREN;
      place(slot, entryAt(parent), keys[parent], uses[parent]);
      slot = parent;
    }
    place(slot, entry, entryKey, use);
  }

  private void siftDown(int from, Entry entry, double entryKey, long use) {
    int slot = from;
    while (slot * CHILDREN + 1 < size) {
      int child = lowestChild(slot);
      if (precedes(entryKey, use, child)) {
        break;
      }
      place(slot, entryAt(child), keys[child], uses[child]);
      slot = child;
    }
    place(slot, entry, entryKey, use);
  }

  private int lowestChild(int parent) {
    int lowest = parent * CHILDREN + 1;
    int end = Math.min(size, lowest + CHILDREN);
    for (int child = lowest + 1; child < end; child++) {
      if (precedes(keys[child], uses[child], lowest)) {
        lowest = child;
      }
    }
    return lowest;
  }

  private boolean precedes(double entryKey, long use, int slot) {
    return entryKey < keys[slot] || (entryKey == keys[slot] && use < uses[slot]);
  }

  private void place(int slot, Entry entry, double entryKey, long use) {
    entries[slot] = entry;
    keys[slot] = entryKey;
    uses[slot] = use;
    setSlot(entry, slot);
  }

  private Entry entryAt(int slot) {
    return requireNonNull(entries[slot]);
  }

  private int slotOf(Entry entry) {
    return slotField == Slot.FIRST ? entry.firstSlot : entry.secondSlot;
  }

  private void setSlot(Entry entry, int slot) {
    if (slotField == Slot.FIRST) {
      entry.firstSlot = slot;
    } else {
      entry.secondSlot = slot;
    }
  }
}
