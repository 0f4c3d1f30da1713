package io.whittle.cache.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The entries that a ledger knows, stored or only remembered, and their accounts by version. */
final class Entries {
  /** Clients can make up version keys, so past this many an account ends with its last entry. */
  private static final int LASTING_ACCOUNTS = 1024;

  private final EntryTable table = new EntryTable();
  private final History history = new History();
  private final Map<String, VersionAccount> accounts = new HashMap<>();

  EntryTable table() {
    return table;
  }

  @Nullable Entry find(long resource, String version) {
    return table.find(resource, accounts.get(version));
  }

  Entry findOrAdd(long resource, String version) {
    VersionAccount account = accounts.computeIfAbsent(version, VersionAccount::new);
    Entry entry = table.find(resource, account);
    if (entry == null) {
      entry = new Entry(resource, account);
      table.add(entry);
      account.knownEntries++;
    }
    return entry;
  }

  List<Entry> family(long resource) {
    return table.family(resource, new ArrayList<>());
  }

  /** Makes an absent entry the newest of at most {@code most} that are remembered. */
  void remember(Entry entry, long most) {
    history.add(entry);
    if (history.size() > most) {
      forget(history.oldest());
    }
  }

  /** Keeps an entry from being forgotten, until it is remembered anew. */
  void recall(Entry entry) {
    history.remove(entry);
  }

  void forget(Entry entry) {
    history.remove(entry);
    table.remove(entry);
    if (--entry.version.knownEntries == 0 && accounts.size() > LASTING_ACCOUNTS) {
      accounts.remove(entry.version.key);
    }
  }

  List<VersionTotals> totals() {
    return new TreeMap<>(accounts).values().stream().map(VersionAccount::totals).toList();
  }
}
