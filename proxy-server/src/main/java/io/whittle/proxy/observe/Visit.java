package io.whittle.proxy.observe;

import io.whittle.proxy.message.Journal;

/** A finished request, and when it finished. */
public record Visit(long epochMillis, Journal.Entry entry) {
  /** The URL up to its question mark, which stays to show that there was a query, as in Squid. */
  public String urlWithoutQuery() {
    int query = entry.url().indexOf('?');
    return query < 0 ? entry.url() : entry.url().substring(0, query + 1);
  }

  public long savedBytes() {
    return Savings.of(entry);
  }
}
