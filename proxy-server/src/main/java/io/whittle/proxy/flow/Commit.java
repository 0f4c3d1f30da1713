package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.NotSpooled;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.proxy.message.Request;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The way of one fetched body into the store, which a purge can call off. */
final class Commit {
  private final Parts parts;
  private final Request request;
  private final Head shared;
  private final VaryKey varyKey;
  private final long startNanos;
  private boolean wanted;

  Commit(Parts parts, Request request, Head head, boolean storable, long startNanos) {
    this.parts = parts;
    this.request = request;
    this.shared = head.shared();
    this.varyKey = VaryKey.of(head.fields(), Visit.siteOf(request), request.fields());
    this.wanted = storable;
    this.startNanos = startNanos;
  }

  /** The head as anyone but the first client may see it. */
  Head shared() {
    return shared;
  }

  VaryKey varyKey() {
    return varyKey;
  }

  /** Has a failure to spool the body reported to the store. */
  void watch(Fill fill) {
    fill.whole()
        .whenComplete(
            (body, failure) -> {
              if (failure != null && NotSpooled.reasonOf(failure) == Reason.DISK_FAILED) {
                parts.store().writeFailed(requireNonNullElse(failure.getCause(), failure));
              }
            });
  }

  /** Keeps the body out of the store, unless its commit is already ahead of the purge. */
  synchronized void doom() {
    wanted = false;
  }

  synchronized boolean wanted() {
    return wanted;
  }

  /** Describes the fetch, which has just ended. */
  Resource.Origin origin(MediaKind kind, Blob original) {
    double fetchMillis = (System.nanoTime() - startNanos) / 1e6;
    boolean credentials = request.fields().has("Authorization") || request.fields().has("Cookie");
    return new Resource.Origin(
        request.url().text(), varyKey, shared, kind, original, fetchMillis, credentials);
  }

  /** Stores the body if it may and can, and otherwise gives a resource that is not stored. */
  synchronized CompletableFuture<Resource> store(
      Resource.Origin origin, String key, StoredVersion version, Body body, List<String> requests) {
    if (!wanted || body.blob().length() > parts.largestStoredBytes()) {
      return CompletableFuture.completedFuture(Resource.unstored(origin));
    }
    return parts
        .store()
        .commit(origin, key, version, body, requests)
        .exceptionally(
            failure -> {
              parts.store().writeFailed(Futures.cause(failure));
              return Resource.unstored(origin);
            });
  }
}
