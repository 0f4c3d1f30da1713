package io.whittle.proxy.observe;

import io.whittle.proxy.message.Journal;

/** How many bytes a client was spared by getting a version in place of the original. */
final class Savings {
  private Savings() {}

  /**
   * In proportion to what was sent, so that HEAD, 304, a range and a broken download claim no more.
   */
  static long of(Journal.Entry entry) {
    long original = entry.verdict().originalBytes();
    long whole = entry.verdict().versionBytes();
    if (whole < 0 && entry.status() == 200) {
      whole = entry.length() < 0 && entry.complete() ? entry.bytesOut() : entry.length();
    }
    if (whole <= 0 || whole >= original) {
      return 0;
    }
    return Math.round((double) (original - whole) * entry.bytesOut() / whole);
  }
}
