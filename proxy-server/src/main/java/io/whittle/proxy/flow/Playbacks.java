package io.whittle.proxy.flow;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.http.ByteRange;
import io.whittle.cache.http.Reuse;
import io.whittle.config.MediaKind;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.time.ClockTicker;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells which earlier response a request for a range continues.
 *
 * <p>Design: a session id names one playback for good. Without one, a playback is known by client
 * and device class, and a range that starts at zero may be a new playback or a seek to the start.
 * Taking it for a new one could mix two versions, while the opposite mistake only costs bytes, so
 * it continues the last playback until that has been quiet for a while.
 */
final class Playbacks {
  private static final String SESSION = "X-Playback-Session-Id";
  private static final Duration QUIET = Duration.ofMinutes(5);
  private static final Duration FORGOTTEN = Duration.ofHours(12);
  private static final int MOST_BYTES = 32 * 1024 * 1024;
  private static final int BYTES_PER_ENTRY = 1024;

  /** System players, which take a playback over from a browser under a User-Agent of their own. */
  private static final Pattern MEDIA_STACK = Pattern.compile("AppleCoreMedia|stagefright");

  private enum Slot {
    SESSION,
    DEVICE_CLASS,
    LATEST_WITHOUT_SESSION,
    LATEST_WITH_SESSION
  }

  private record Key(
      String url, String site, @Nullable String authorization, Slot slot, String viewer) {}

  /** {@code agent} stays the same when network hints move a device to another class. */
  private record Pin(Playing playing, boolean openedByRange, int agent, long activeMillis) {}

  private final InstantSource clock;
  private final Cache<Key, Pin> pins;

  Playbacks(InstantSource clock) {
    this.clock = clock;
    this.pins =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(new ClockTicker(clock))
            .expireAfterAccess(FORGOTTEN)
            .maximumWeight(MOST_BYTES)
            .weigher(Playbacks::heapBytes)
            .build();
  }

  /** Whether the request could belong to a playback that has begun. */
  static boolean mayContinue(Visit visit) {
    return visit.fields().has("Range") || visit.fields().has(SESSION);
  }

  /** What the playback that this request belongs to has been getting. */
  Optional<Playing> resume(Visit visit) {
    Optional<Pin> pin = pin(visit, Slot.SESSION).or(() -> guess(visit));
    pin.ifPresent(
        found -> {
          long active = fromStart(visit) ? found.activeMillis : clock.millis();
          put(visit, new Pin(found.playing, found.openedByRange, agent(visit), active));
        });
    return pin.map(Pin::playing);
  }

  /** Takes note of the first response of a playback. */
  void begin(Visit visit, Playing playing) {
    if (visit.isGet()) {
      put(visit, new Pin(playing, visit.fields().has("Range"), agent(visit), clock.millis()));
    }
  }

  private static int heapBytes(Key key, Pin pin) {
    int resource = pin.playing instanceof Playing.Adapted it ? it.resource().heapBytes() : 0;
    return BYTES_PER_ENTRY + key.toString().length() + resource;
  }

  private Optional<Pin> guess(Visit visit) {
    boolean hasSession = visit.fields().has(SESSION);
    boolean handedOver = MEDIA_STACK.matcher(userAgent(visit)).find();
    boolean fromStart = fromStart(visit);
    if (fromStart && !handedOver && (hasSession || isProbe(visit))) {
      return Optional.empty();
    }
    Predicate<Pin> samePlayer = pin -> handedOver || pin.agent == agent(visit);
    Predicate<Pin> open = pin -> !fromStart || (isPlaying(pin) && isFresh(visit, pin));
    return Stream.of(
            pin(visit, Slot.LATEST_WITHOUT_SESSION).filter(pin -> handedOver),
            pin(visit, Slot.DEVICE_CLASS),
            pin(visit, Slot.LATEST_WITHOUT_SESSION).filter(samePlayer).filter(pin -> !fromStart),
            pin(visit, Slot.LATEST_WITH_SESSION).filter(samePlayer).filter(pin -> !hasSession))
        .flatMap(Optional::stream)
        .filter(open)
        .findFirst();
  }

  private boolean isPlaying(Pin pin) {
    return pin.openedByRange
        && !(pin.playing instanceof Playing.Streamed)
        && clock.millis() - pin.activeMillis < QUIET.toMillis();
  }

  private boolean isFresh(Visit visit, Pin pin) {
    return !(pin.playing instanceof Playing.Adapted adapted)
        || !Reuse.of(visit.directives(), adapted.resource().head(), clock.millis()).needsOrigin();
  }

  /** A player that opens with a range always sends one, so a request without is someone else's. */
  private void put(Visit visit, Pin pin) {
    boolean ranged = visit.fields().has("Range");
    List<Slot> slots =
        visit.fields().has(SESSION)
            ? List.of(Slot.SESSION, Slot.LATEST_WITH_SESSION)
            : List.of(Slot.DEVICE_CLASS, Slot.LATEST_WITHOUT_SESSION);
    for (Slot slot : slots) {
      pins.asMap()
          .merge(key(visit, slot), pin, (old, same) -> !ranged && isPlaying(old) ? old : pin);
    }
  }

  private Optional<Pin> pin(Visit visit, Slot slot) {
    return slot == Slot.SESSION && !visit.fields().has(SESSION)
        ? Optional.empty()
        : Optional.ofNullable(pins.getIfPresent(key(visit, slot)));
  }

  private static Key key(Visit visit, Slot slot) {
    Request request = visit.request();
    String client = request.client().getHostAddress() + " " + request.user();
    String viewer =
        switch (slot) {
          case SESSION -> request.fields().first(SESSION) + " " + request.user();
          case DEVICE_CLASS -> client + " " + visit.device().key(MediaKind.VIDEO);
          case LATEST_WITHOUT_SESSION, LATEST_WITH_SESSION -> client;
        };
    String authorization = request.fields().first("Authorization");
    return new Key(request.url().text(), visit.site(), authorization, slot, viewer);
  }

  /** Safari begins each playback by asking for two bytes, to learn the length. */
  static boolean isProbe(Visit visit) {
    return ByteRange.of(visit.fields()).equals(Optional.of(new ByteRange(0, 1)));
  }

  static boolean fromStart(Visit visit) {
    return !visit.fields().has("Range")
        || ByteRange.of(visit.fields()).filter(range -> range.first() == 0).isPresent();
  }

  private static int agent(Visit visit) {
    return Objects.hash(userAgent(visit), visit.fields().first("Whittle-Profile"));
  }

  private static String userAgent(Visit visit) {
    return Objects.toString(visit.fields().first("User-Agent"), "");
  }
}
