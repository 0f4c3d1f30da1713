package io.whittle.proxy.device;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.proxy.message.Request;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The profiles that people chose on the set-up page, by signed-in user or else by client address.
 * They outlast a reload, and lapse after a month without a request.
 */
public final class Choices {
  private static final int MOST = 100_000;

  private final Cache<Object, String> profiles =
      Caffeine.newBuilder().maximumSize(MOST).expireAfterAccess(Duration.ofDays(30)).build();

  /** Null goes back to detection. */
  public void choose(Request request, @Nullable String profile) {
    if (profile == null) {
      profiles.invalidate(owner(request));
    } else {
      profiles.put(owner(request), profile);
    }
  }

  public @Nullable String of(Request request) {
    return profiles.estimatedSize() == 0 ? null : profiles.getIfPresent(owner(request));
  }

  private static Object owner(Request request) {
    String user = request.user();
    return user == null ? request.client() : user;
  }
}
