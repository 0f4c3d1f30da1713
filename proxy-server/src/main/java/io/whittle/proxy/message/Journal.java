package io.whittle.proxy.message;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Hears of every finished exchange and tunnel. Called on event loops, so it must not block. */
public interface Journal {
  void record(Entry entry);

  /** Counts body bytes that came from an origin or the parent. */
  void fetched(long bytes);

  /**
   * One finished exchange or tunnel.
   *
   * @param url the URL, or host and port for a tunnel, or a dash when the request had none
   * @param status 0 when the client left before a response
   * @param length the length of the whole body that was to be sent, or -1
   * @param bytesIn body bytes from the client
   * @param bytesOut body bytes to the client
   * @param complete whether the response went out whole
   */
  record Entry(
      InetAddress client,
      @Nullable String user,
      @Nullable String userAgent,
      String method,
      String url,
      int status,
      @Nullable String contentType,
      long length,
      long bytesIn,
      long bytesOut,
      long durationNanos,
      boolean complete,
      Verdict verdict) {}
}
