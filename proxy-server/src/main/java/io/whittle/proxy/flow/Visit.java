package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import io.whittle.cache.http.Directives;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Resource;
import io.whittle.config.Reason;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request on its way through the flow. Its state belongs to its exchange's loop. */
final class Visit {
  private static final Logger log = LoggerFactory.getLogger(Visit.class);

  /** After this many look-ups, each overtaken by some change, the request goes past the cache. */
  private static final int MOST_LOOK_UPS = 8;

  private final Exchange exchange;
  private final Device device;
  private final Hints hints;
  private final Consumer<Visit> lookUp;
  private final Directives directives;
  private final String site;

  private Request request;
  private int lookUps = 1;
  private List<Resource> seen = List.of();
  private @Nullable VaryKey expectedVary;
  private boolean alone;
  private @Nullable Reason gaveUp;
  private boolean resumed;
  private @Nullable Request suspended;
  private @Nullable Runnable onceAnswered;

  Visit(Exchange exchange, Device device, Hints hints, Consumer<Visit> lookUp) {
    this.exchange = exchange;
    this.request = exchange.request();
    this.device = device;
    this.hints = hints;
    this.lookUp = lookUp;
    this.directives = Directives.ofRequest(request.fields());
    this.site = siteOf(request);
  }

  /**
   * See {@link VaryKey#site}. A child in reverse mode, or any client, may name a host as well. What
   * the origin makes of that is kept apart from a site's own responses and from everyone else's.
   */
  static String siteOf(Request request) {
    Fields fields = request.fields();
    String host = fields.get("X-Forwarded-Host");
    if (host == null) {
      return "";
    }
    String site = requireNonNullElse(fields.get("X-Forwarded-Proto"), "") + "://" + host;
    return request.route() == Request.Route.REVERSE ? site : VaryKey.CLAIMED + site;
  }

  Exchange exchange() {
    return exchange;
  }

  Request request() {
    return request;
  }

  Fields fields() {
    return request.fields();
  }

  Device device() {
    return device;
  }

  Directives directives() {
    return directives;
  }

  String site() {
    return site;
  }

  EventLoop loop() {
    return exchange.loop();
  }

  boolean isGet() {
    return request.method().equals("GET");
  }

  boolean reads() {
    return isGet() || request.method().equals("HEAD");
  }

  boolean usesCache() {
    return reads()
        && exchange.body().length() == 0
        && !device.skipsCache()
        && lookUps <= MOST_LOOK_UPS;
  }

  Forward whyPassed() {
    return reads() ? Forward.BYPASS : Forward.METHOD;
  }

  /** The newest resource whose Vary key this request has (RFC 9111, section 4.1). */
  @Nullable Resource select(List<Resource> resources) {
    seen = resources;
    for (Resource resource : resources) {
      if (resource.origin().varyKey().matches(site, request.fields())) {
        return resource;
      }
    }
    return null;
  }

  /** The record as the last look-up saw it. */
  List<Resource> seen() {
    return seen;
  }

  /** What the URL's responses vary on, as far as anything tells. */
  VaryKey expectedVary() {
    if (expectedVary != null) {
      return expectedVary;
    }
    return seen.isEmpty() ? VaryKey.NONE : seen.get(0).origin().varyKey();
  }

  void expectVary(VaryKey key) {
    expectedVary = key;
  }

  /** Whether this request has stopped waiting for the fetches of others. */
  boolean alone() {
    return alone;
  }

  void goAlone() {
    alone = true;
  }

  /** Why this request settles for the original, once adapting has failed for it. */
  @Nullable Reason gaveUp() {
    return gaveUp;
  }

  void giveUp(Reason reason) {
    gaveUp = reason;
  }

  /** Whether this request continues a playback, whose version is settled. */
  boolean resumed() {
    return resumed;
  }

  void markResumed() {
    resumed = true;
  }

  /** For a range of bytes that no longer exist: the answer is then a whole body. */
  void ignoreRange() {
    request = request.with(request.fields().without("Range", "If-Range"));
  }

  /** Ignores the range for as long as it is not known whether its bytes may still be sent. */
  void suspendRange() {
    suspended = request;
    ignoreRange();
  }

  /** Undoes {@link #suspendRange}, and tells whether there was anything to undo. */
  boolean restoreRange() {
    Request ranged = suspended;
    suspended = null;
    request = ranged == null ? request : ranged;
    return ranged != null;
  }

  /** Runs the action once the response is settled and its body is open. */
  void onceAnswered(Runnable action) {
    onceAnswered = action;
  }

  /** Looks up again, because what the last look-up found has changed. */
  void startOver() {
    restoreRange();
    lookUps++;
    lookUp.accept(this);
  }

  void respond(Response response) {
    if (onceAnswered != null) {
      onceAnswered.run();
    }
    exchange.respond(hints.ask(request, response));
  }

  /** Goes on, on the loop, with the future's value. */
  <T> void after(CompletableFuture<T> future, Consumer<T> next) {
    after(future, next, this::fail);
  }

  <T> void after(CompletableFuture<T> future, Consumer<T> next, Consumer<Throwable> failed) {
    future.whenComplete(
        (value, failure) ->
            execute(
                () -> {
                  if (failure == null) {
                    next.accept(value);
                  } else {
                    failed.accept(Futures.cause(failure));
                  }
                }));
  }

  /** Runs a step on the loop. A step that throws costs this request a 500, and never a hang. */
  void execute(Runnable step) {
    try {
      loop().execute(() -> guarded(step));
    } catch (RejectedExecutionException stopped) {
      log.debug("The proxy stopped during a request for {}", request.url().host());
    }
  }

  Future<?> schedule(Duration delay, Runnable step) {
    return loop().schedule(() -> guarded(step), delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void guarded(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    log.error("A request to {} failed inside Whittle", request.url().host(), cause);
    exchange.respond(Response.internalError());
  }
}
