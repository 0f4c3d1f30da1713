package io.whittle.proxy.placement;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Digest;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.proxy.message.Request;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What planning remembers of a resource. It is much smaller than the store's record, and outlives
 * it, so that a resource can be fetched again after an eviction.
 *
 * @param storeId the resource's number in this node's store
 * @param credentials whether it was fetched with a cookie or Authorization
 * @param adaptable false when the origin or a limit rules out every version
 * @param declined the keys of the versions that cannot be made of it
 */
record Subject(
    long storeId,
    String url,
    VaryKey varyKey,
    MediaKind kind,
    boolean credentials,
    boolean adaptable,
    Blob original,
    double fetchMillis,
    List<Known> versions,
    Set<String> declined) {

  /** A version that has been made, and whether its bytes were held when it was last seen. */
  record Known(String key, long bytes, boolean held) {}

  static Subject of(Resource resource, boolean adaptable) {
    Resource.Origin origin = resource.origin();
    List<Known> versions = new ArrayList<>();
    resource
        .versions()
        .forEach((key, made) -> versions.add(new Known(key, made.blob().length(), made.full())));
    return new Subject(
        resource.id(),
        origin.url(),
        origin.varyKey(),
        origin.kind(),
        origin.credentials(),
        adaptable,
        origin.original(),
        origin.fetchMillis(),
        List.copyOf(versions),
        Set.copyOf(resource.declined().keySet()));
  }

  /**
   * Names the resource in reports and plans, alike on every node and without giving its URL away. A
   * parent knows nothing of its child's sites, so under one the site is left out.
   */
  long number(boolean underParent) {
    StringBuilder name =
        new StringBuilder(url).append(underParent || claimed() ? "" : varyKey.site());
    Fields values = varyKey.values();
    for (int line = 0; line < values.size(); line++) {
      name.append('\n').append(values.name(line)).append(':').append(values.value(line));
    }
    return Digest.of(name.toString().getBytes(UTF_8)).high();
  }

  @Nullable Known known(String key) {
    for (Known version : versions) {
      if (version.key().equals(key)) {
        return version;
      }
    }
    return null;
  }

  boolean holds(String key) {
    Known known = known(key);
    return known != null && known.held();
  }

  private boolean claimed() {
    return varyKey.site().startsWith(VaryKey.CLAIMED);
  }

  /** A request that selects this resource, and carries nothing else of any client. */
  Request request() {
    Fields fields = varyKey.values();
    if (!varyKey.names().contains("user-agent")) {
      fields = fields.plus("User-Agent", "Whittle");
    }
    Request.Route route = Request.Route.FORWARD;
    if (!varyKey.site().isEmpty()) {
      String[] site =
          varyKey.site().substring(claimed() ? VaryKey.CLAIMED.length() : 0).split("://", 2);
      fields = fields.with("X-Forwarded-Host", site[1]);
      fields = site[0].isEmpty() ? fields : fields.with("X-Forwarded-Proto", site[0]);
      route = claimed() ? Request.Route.FORWARD : Request.Route.REVERSE;
    }
    Url parsed = Url.parse(url).orElseThrow();
    return new Request("GET", parsed, fields, "1.1", route, InetAddress.getLoopbackAddress(), null);
  }
}
