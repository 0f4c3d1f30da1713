package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Directives.Flag;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Storability;
import io.whittle.cache.http.Url;
import io.whittle.cache.store.Resource;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Upstream;
import io.whittle.proxy.message.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Passes a request and its response through unchanged, and tells the cache what they imply. */
final class Relay {
  private final Parts parts;
  private final Upstream upstream;
  private final Fetches fetches;
  private final Continuity continuity;

  Relay(Parts parts, Upstream upstream, Fetches fetches, Continuity continuity) {
    this.continuity = continuity;
    this.parts = parts;
    this.upstream = upstream;
    this.fetches = fetches;
  }

  void pass(Visit visit, Forward why) {
    pass(visit, null, why, status -> false);
  }

  /**
   * For a request of which something is stored.
   *
   * @param stale what a HEAD may confirm or disprove
   * @param standsIn is offered each status, or 0 for no response, and may answer in its place
   */
  void pass(Visit visit, @Nullable Resource stale, Forward why, IntPredicate standsIn) {
    if (refusesOrigin(visit)) {
      return;
    }
    Request request = visit.request();
    Request sent =
        visit.reads() ? request : request.with(VersionFields.withOriginTags(request.fields()));
    Passage passage = new Passage(visit, stale, why, standsIn);
    Runnable cancel = upstream.send(sent, visit.exchange().body(), visit.loop(), passage);
    // A write that is under way may still take effect, and its answer says what to invalidate.
    if (visit.reads()) {
      visit.exchange().onAbandoned(cancel);
    }
  }

  /** Answers 504 if the request says only-if-cached (RFC 9111, section 5.2.1.7). */
  private static boolean refusesOrigin(Visit visit) {
    boolean refuses = visit.reads() && visit.directives().has(Flag.ONLY_IF_CACHED);
    if (refuses) {
      visit.respond(Response.text(504, Reason.NOT_CACHED, Reason.NOT_CACHED.meaning()));
    }
    return refuses;
  }

  /** Sends the origin's response as it is. */
  static void send(Visit visit, int status, Fields fields, Payload body, Forward why) {
    Device device = visit.device();
    boolean partOfMedia = status == 206 && device.profile().adapts() && Kinds.claimsMedia(fields);
    Reason reason = device.bypass() == null && partOfMedia ? Reason.PARTIAL : device.bypass();
    Verdict verdict = Verdict.untouched(Outcome.PASS, device.profile().name(), reason);
    String trail = Trail.forwarded(why, status).field(0);
    Fields extra = Fields.of("Cache-Status", trail, "Whittle-Result", verdict.field());
    visit.respond(new Response(status, fields, extra, body, verdict));
  }

  private final class Passage implements Upstream.Listener {
    private final Visit visit;
    private final @Nullable Resource stale;
    private final Forward why;
    private final IntPredicate standsIn;
    private final long requestMillis = parts.clock().millis();

    Passage(Visit visit, @Nullable Resource stale, Forward why, IntPredicate standsIn) {
      this.visit = visit;
      this.stale = stale;
      this.why = why;
      this.standsIn = standsIn;
    }

    @Override
    public void interim(int status, Fields fields) {
      visit.exchange().interim(status, fields);
    }

    @Override
    public void failed(Upstream.Failure failure) {
      if (failure.reason() != Reason.ORIGIN_FAILED || !standsIn.test(0)) {
        visit.respond(failure.response());
      }
    }

    /** The cache changes first, so that the client's next request already sees the change. */
    @Override
    public void response(int status, Fields fields, Payload body) {
      if (standsIn.test(status)) {
        body.release();
        return;
      }
      long now = parts.clock().millis();
      Request request = visit.request();
      List<CompletableFuture<?>> changes = new ArrayList<>();
      for (Url url : Storability.invalidated(request.method(), request.url(), status, fields)) {
        changes.add(continuity.purge(url.text(), false, fetches.purge(url.text())));
      }
      Head ofHead =
          request.method().equals("HEAD") && status == 200
              ? new Head(status, fields, requestMillis, now)
              : null;
      if (stale != null && ofHead != null) {
        changes.add(learnFromHead(stale, ofHead, body));
      }
      if (status == 206 && visit.usesCache() && worthFetchingWhole(fields, now)) {
        fetches.inBackground(request, null, visit.loop());
      }
      if (status == 206 && visit.usesCache()) {
        continuity.sending(visit, new Playing.Original(null));
      }
      // RFC 9110, section 8.6: HEAD must not state a length that GET would not send.
      boolean unknown = ofHead != null && wouldAdapt(ofHead, body.length());
      Fields sent = Head.dated(unknown ? fields.without("ETag") : fields, now);
      Runnable send = () -> send(visit, status, sent, unknown ? new Payload.Absent(-1) : body, why);
      if (changes.isEmpty()) {
        send.run();
      } else {
        CompletableFuture<?> all =
            CompletableFuture.allOf(changes.toArray(CompletableFuture<?>[]::new));
        visit.after(all, done -> send.run(), failure -> send.run());
      }
    }

    private boolean wouldAdapt(Head head, long length) {
      return Wish.of(visit, head, Kinds.guess(head), length, parts.settings().get()).adapts();
    }

    /** RFC 9111, section 4.3.5. */
    private CompletableFuture<?> learnFromHead(Resource stored, Head head, Payload body) {
      long length = body.length();
      boolean same =
          stored.head().status() == 200
              && Conditions.confirms(head.fields(), stored.head())
              && (length < 0 || length == stored.origin().original().length());
      if (!same) {
        return parts.store().remove(stored);
      }
      Head updated = stored.head().updatedBy(head);
      return head.hasValidator() && Storability.mayUpdate(visit.fields(), stored.head(), updated)
          ? parts.store().refresh(stored, updated.shared())
          : CompletableFuture.completedFuture(stored);
    }

    /** A player that began in the middle of a small film will want the rest, as will the next. */
    private boolean worthFetchingWhole(Fields fields, long now) {
      String range = requireNonNullElse(fields.first("Content-Range"), "");
      long total = Digits.parse(range.substring(range.indexOf('/') + 1));
      long most =
          Math.min(
              parts.largestStoredBytes(), parts.settings().get().cache().finishAbandoned().bytes());
      return total > 0
          && total <= most
          && Kinds.claimsMedia(fields)
          && Storability.allows(visit.fields(), new Head(200, fields, requestMillis, now));
    }
  }
}
