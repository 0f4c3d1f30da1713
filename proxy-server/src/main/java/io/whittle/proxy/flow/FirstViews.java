package io.whittle.proxy.flow;

import io.netty.util.concurrent.Future;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Profile;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.transcoder.Job;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Answers for video and sound whose version does not exist yet. Nobody waits for a whole encode: a
 * client gets the original while it runs, or watches it run.
 */
final class FirstViews {
  /** Engines that play a fragmented MP4 of unknown length. Every browser on iOS is WebKit. */
  private static final Pattern PLAYS_STREAMS = Pattern.compile("(Chrome|Firefox)/\\d");

  private static final String ORIGINAL = Version.ORIGINAL.key();

  private final Parts parts;
  private final Delivery delivery;
  private final Continuity continuity;
  private final Adaptations adaptations;
  private final VideoBacklog backlog;
  private final LiveEncodes encodes;

  FirstViews(Parts parts, Adaptations adaptations, Delivery delivery, Continuity continuity) {
    this.parts = parts;
    this.delivery = delivery;
    this.continuity = continuity;
    this.adaptations = adaptations;
    this.backlog =
        new VideoBacklog(
            parts.clock(), order -> adaptations.prepare(order, Job.Urgency.BACKGROUND));
    this.encodes = new LiveEncodes(parts, adaptations);
  }

  /** Whether this kind takes so long that no client waits for it. */
  static boolean isSlow(MediaKind kind) {
    return kind == MediaKind.VIDEO || kind == MediaKind.SOUND;
  }

  /** Streams from a stored source, or tells {@code otherwise} why the original has to do. */
  void ofStored(
      Visit visit, Order order, Outcome outcome, Trail trail, Consumer<Reason> otherwise) {
    Resource.Origin origin = order.resource().origin();
    Reason obstacle = adaptations.obstacle(order);
    if (obstacle != null) {
      otherwise.accept(obstacle);
    } else if (streams(visit, origin.head(), origin.kind())) {
      String source = order.from().rendition().label();
      Answer answer =
          Answer.streamed(visit, origin.head(), outcome, source, origin.original().length(), trail);
      watch(visit, encodes.join(order, () -> backlog.add(order)), answer, otherwise, () -> {});
    } else {
      otherwise.accept(prepare(order));
    }
  }

  /** The same for a body that is coming in, whatever the wish. */
  void ofArriving(
      Visit visit,
      Wake.Filling filling,
      Wish wish,
      Outcome outcome,
      Trail trail,
      Consumer<@Nullable Reason> otherwise) {
    Consumer<@Nullable Reason> sendOriginal =
        reason -> {
          continuity.sending(visit, new Playing.Original(reason));
          otherwise.accept(reason);
        };
    Arrival arrival = filling.arrival();
    Version target = visit.device().wants(filling.kind());
    boolean welcome =
        arrival.storable()
            && (filling.collapsed() || backlog.welcomes(visit.request().url(), filling.head()));
    Runnable later = welcome ? () -> prepareOnceStored(arrival, target) : () -> {};
    if (!wish.adapts()) {
      // A playback's first request may have left its download before the end.
      if (wish.reason() == Reason.PLAYBACK && Wish.forbidden(filling.head()) == null) {
        later.run();
      }
      sendOriginal.accept(wish.reason());
    } else if (streams(visit, filling.head(), filling.kind())) {
      long length = arrival.fill().length();
      Answer answer = Answer.streamed(visit, filling.head(), outcome, ORIGINAL, length, trail);
      LiveEncodes.Seat seat = encodes.join(arrival, target, later);
      watch(visit, seat, answer, sendOriginal, filling.reader()::close);
    } else {
      later.run();
      sendOriginal.accept(welcome ? Reason.PREPARING : Reason.UNPOPULAR);
    }
  }

  private void prepareOnceStored(Arrival arrival, Version target) {
    arrival
        .settled()
        .thenAccept(
            resource -> {
              if (resource.full(ORIGINAL) != null && !encodes.makes(arrival, target)) {
                prepare(new Order(resource, target, ORIGINAL, null));
              }
            });
  }

  private Reason prepare(Order order) {
    return encodes.makes(order) ? Reason.PREPARING : backlog.add(order);
  }

  /** A stream has no length, so it can stand in for the whole file but for no part of it. */
  private static boolean streams(Visit visit, Head head, MediaKind kind) {
    Fields fields = visit.fields();
    return kind == MediaKind.VIDEO
        && visit.isGet()
        && visit.device().profile().firstView() == Profile.FirstView.STREAM
        && Objects.toString(fields.get("Range"), "bytes=0-").equals("bytes=0-")
        && !fields.has("If-Range")
        && Kinds.coding(head.fields()).isEmpty()
        && PLAYS_STREAMS.matcher(Objects.toString(fields.first("User-Agent"), "")).find();
  }

  /** Nothing is sent before the first fragment exists, so that the original can still stand in. */
  private void watch(
      Visit visit,
      LiveEncodes.Seat seat,
      Answer answer,
      Consumer<Reason> otherwise,
      Runnable sent) {
    Consumer<Reason> leave =
        reason -> {
          seat.reader().close();
          otherwise.accept(reason);
        };
    Duration patience = parts.settings().get().limits().streamWait();
    Future<?> deadline = visit.schedule(patience, () -> leave.accept(Reason.LATE));
    visit.after(
        seat.encode().opening(),
        refusal -> {
          if (!deadline.cancel(false)) {
            return;
          }
          if (refusal.isPresent()) {
            leave.accept(refusal.get());
          } else {
            continuity.sending(visit, new Playing.Streamed());
            delivery.send(visit, answer, new Content.Endless(seat.reader()));
            sent.run();
          }
        });
  }
}
