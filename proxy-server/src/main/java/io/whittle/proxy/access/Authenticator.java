package io.whittle.proxy.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.whittle.config.AccessSettings;
import io.whittle.config.file.SettingsException;
import io.whittle.proxy.time.ClockTicker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks Basic proxy credentials against the htpasswd file, without blocking the caller.
 *
 * <p>An answer is reused for a few seconds, or until a reload. After that the file is looked at
 * again, so edits apply without a reload; but bcrypt runs again only if the user's hash changed.
 */
public final class Authenticator implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Authenticator.class);
  private static final Duration REUSE = Duration.ofSeconds(5);
  private static final int MAX_REMEMBERED = 10_000;
  private static final int MAX_WAITING = 64;
  private static final int MAX_CREDENTIALS = 1024;
  private static final CompletableFuture<Optional<String>> NOBODY =
      CompletableFuture.completedFuture(Optional.empty());

  private final AsyncCache<String, Optional<String>> recent;
  private final Cache<String, String> verifiedHashes =
      Caffeine.newBuilder().maximumSize(MAX_REMEMBERED).build();
  private final ExecutorService hashing =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.MINUTES,
          new ArrayBlockingQueue<>(MAX_WAITING),
          new DefaultThreadFactory("whittle-bcrypt", true));
  private final LongAdder hashed = new LongAdder();
  private final AtomicReference<@Nullable AccessSettings> current = new AtomicReference<>();
  private @Nullable Loaded loaded;

  private record Loaded(Path file, FileTime modified, Htpasswd users) {}

  public Authenticator(InstantSource clock) {
    recent =
        Caffeine.newBuilder()
            .ticker(new ClockTicker(clock))
            .expireAfterWrite(REUSE)
            .maximumSize(MAX_REMEMBERED)
            .buildAsync();
  }

  /**
   * The user whom a Proxy-Authorization value proves, if any. Fails when too many passwords are
   * waiting to be checked.
   */
  @SuppressWarnings("ReferenceEquality") // A reload makes a new instance, even of equal settings.
  public CompletableFuture<Optional<String>> check(AccessSettings access, @Nullable String value) {
    Path file = access.htpasswd();
    if (file == null || value == null || value.length() > MAX_CREDENTIALS) {
      return NOBODY;
    }
    if (current.get() != access) {
      current.set(access);
      recent.synchronous().invalidateAll();
    }
    return recent.get(
        value,
        (key, executor) ->
            CompletableFuture.supplyAsync(() -> users(file), executor)
                .thenCompose(users -> verify(users, value)));
  }

  /** How many times bcrypt has run. */
  long hashed() {
    return hashed.sum();
  }

  private CompletableFuture<Optional<String>> verify(Htpasswd users, String value) {
    String[] pair = new String(decode(value), ISO_8859_1).split(":", 2);
    if (pair.length < 2) {
      return NOBODY;
    }
    String user = new String(pair[0].getBytes(ISO_8859_1), UTF_8);
    String hash = users.hashes().getOrDefault(user, "");
    if (hash.equals(verifiedHashes.getIfPresent(value))) {
      return CompletableFuture.completedFuture(Optional.of(user));
    }
    return CompletableFuture.supplyAsync(
        () -> {
          hashed.increment();
          if (!users.verifies(user, pair[1].getBytes(ISO_8859_1))) {
            return Optional.empty();
          }
          verifiedHashes.put(value, hash);
          return Optional.of(user);
        },
        hashing);
  }

  private static byte[] decode(String value) {
    try {
      boolean basic = value.regionMatches(true, 0, "Basic ", 0, 6);
      return Base64.getDecoder().decode(basic ? value.substring(6).strip() : "");
    } catch (IllegalArgumentException malformed) {
      return new byte[0];
    }
  }

  private synchronized Htpasswd users(Path file) {
    try {
      FileTime modified = Files.getLastModifiedTime(file);
      if (loaded == null || !loaded.file().equals(file) || !loaded.modified().equals(modified)) {
        loaded = new Loaded(file, modified, Htpasswd.read(file));
      }
      return loaded.users();
    } catch (IOException | SettingsException e) {
      LOG.warn("Nobody can sign in: {}", e.toString());
      return new Htpasswd(Map.of());
    }
  }

  @Override
  public void close() {
    hashing.shutdownNow();
  }
}
