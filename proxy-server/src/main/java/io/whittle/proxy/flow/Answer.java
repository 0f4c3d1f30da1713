package io.whittle.proxy.flow;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.proxy.device.Basis;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of a response but its bytes, before the request's conditions and range are applied.
 *
 * @param head the origin's head, for the status and the age
 * @param fields what describes these bytes
 */
record Answer(Head head, Fields fields, boolean adapted, Verdict verdict, Trail trail) {
  private record Preparation(String key, Blob blob, List<String> varies) {}

  /** For a whole version of a resource. {@code source} labels what it was just made from. */
  static Answer of(
      Visit visit,
      Resource resource,
      Wish wish,
      StoredVersion version,
      Outcome outcome,
      @Nullable String source,
      Trail trail) {
    Resource.Origin origin = resource.origin();
    Head head = origin.head();
    List<String> varies = varies(visit, head, origin.kind(), wish.adapts());
    Fields fields =
        resource.prepared(
            new Preparation(wish.key(), version.blob(), varies),
            () ->
                wish.adapts()
                    ? VersionFields.adapted(head, wish.version(), version, varies)
                    : VersionFields.original(head, varies));
    if (wish.adapts() && visit.device().basis() == Basis.DOWNSTREAM) {
      fields = Handover.describe(origin, wish.key(), version, fields);
    }
    Verdict verdict =
        new Verdict(
            outcome,
            visit.device().profile().name(),
            version.rendition().label(),
            wish.key(),
            source,
            wish.reason(),
            wish.adapts() ? origin.original().length() : -1,
            version.blob().length(),
            origin.fetchMillis(),
            version.transcodeMillis());
    return new Answer(head, fields, wish.adapts(), verdict, trail);
  }

  /** For the origin's bytes as they arrive. */
  static Answer arriving(
      Visit visit,
      Head head,
      MediaKind kind,
      Outcome outcome,
      @Nullable Reason reason,
      Trail trail) {
    Fields fields = VersionFields.original(head, varies(visit, head, kind, false));
    Verdict verdict = Verdict.untouched(outcome, visit.device().profile().name(), reason);
    return new Answer(head, fields, false, verdict, trail);
  }

  /** For a first view that is sent while it is being encoded. */
  static Answer streamed(
      Visit visit, Head head, Outcome outcome, String source, long originalBytes, Trail trail) {
    Device device = visit.device();
    Fields fields = VersionFields.streamed(head, device.varies(MediaKind.VIDEO));
    String profile = device.profile().name();
    String key = device.key(MediaKind.VIDEO);
    Verdict verdict =
        new Verdict(outcome, profile, "stream", key, source, null, originalBytes, -1, 0, 0);
    return new Answer(head, fields, true, verdict, trail);
  }

  /** An original varies too where another device would get another version; plain text aside. */
  private static List<String> varies(Visit visit, Head head, MediaKind kind, boolean adapted) {
    boolean varies =
        adapted
            || (kind != MediaKind.OTHER && kind != MediaKind.TEXT && Wish.forbidden(head) == null);
    return varies ? visit.device().varies(kind) : List.of();
  }
}
