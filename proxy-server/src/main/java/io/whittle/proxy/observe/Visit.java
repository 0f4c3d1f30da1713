package io.whittle.proxy.observe;

import io.whittle.proxy.message.Journal;

/** A finished request, and when it finished. */
public record Visit(long epochMillis, Journal.Entry entry) {
  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  /** A URL up to its question mark, which stays to show that there was a query, as in Squid. */
  public static String withoutQuery(String url) {
    int query = url.indexOf('?');
    return query < 0 ? url : url.substring(0, query + 1);
  }

  public String url(boolean withQuery) {
    return withQuery ? entry.url() : withoutQuery(entry.url());
  }

  /** Of the whole URL, by FNV-1a, which is the same in every run and on every node. */
  public long urlHash() {
    String url = entry.url();
    long hash = FNV_OFFSET;
    for (int i = 0; i < url.length(); i++) {
      hash = (hash ^ url.charAt(i)) * FNV_PRIME;
    }
    return hash;
  }

  public long savedBytes() {
    return Savings.of(entry);
  }
}
