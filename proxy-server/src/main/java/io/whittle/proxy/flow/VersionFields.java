package io.whittle.proxy.flow;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The response fields of each version, made from the origin's. */
final class VersionFields {
  /** Fields that describe the original's bytes, and would be false of any others. */
  private static final Pattern OF_THE_ORIGINAL =
      Pattern.compile(
          "content-(encoding|md5|digest|location|range)|(repr-|unencoded-)?digest|etag"
              + "|signature(-input)?|x-goog-hash|x-amz-checksum-.*|x-checksum-.*",
          Pattern.CASE_INSENSITIVE);

  /**
   * An adapted entity tag: the digest of its bytes, and the original's strong tag if it has one.
   */
  private static final Pattern ADAPTED_TAG = Pattern.compile("\"w-[0-9a-f]{32}-([^\"]*)\"");

  private VersionFields() {}

  static Fields original(Head head, List<String> varies) {
    return varying(head.fields().without("Age"), varies);
  }

  static Fields adapted(Head head, Version target, StoredVersion version, List<String> varies) {
    Fields fields =
        head.fields()
            .keep(name -> !OF_THE_ORIGINAL.matcher(name).matches())
            .without("Age")
            .with("Accept-Ranges", "bytes")
            .plus("ETag", tag(version.blob(), head.fields().first("ETag")));
    String type = version.rendition().contentType();
    if (!type.isEmpty()) {
      fields = fields.with("Content-Type", type);
    }
    if (target instanceof TextVersion coding) {
      fields = fields.plus("Content-Encoding", coding.key());
    }
    return varying(fields, varies);
  }

  /** Nobody may keep a stream, since the version that can be seeked in will take its place. */
  static Fields streamed(Head head, List<String> varies) {
    Fields fields =
        head.fields()
            .keep(name -> !OF_THE_ORIGINAL.matcher(name).matches())
            .without("Age", "Expires", "Last-Modified")
            .with("Content-Type", "video/mp4")
            .with("Accept-Ranges", "none")
            .with("Cache-Control", "no-store");
    return varying(fields, varies);
  }

  /**
   * A write's fields with the origin's own tags in If-Match, so that a client that read an adapted
   * version can still make its write conditional.
   */
  static Fields withOriginTags(Fields request) {
    String condition = request.get("If-Match");
    return condition == null
        ? request
        : request.with("If-Match", ADAPTED_TAG.matcher(condition).replaceAll("\"$1\""));
  }

  private static String tag(Blob blob, @Nullable String originTag) {
    boolean strong = originTag != null && originTag.matches("\"[^\"]*\"");
    String rest = originTag != null && strong ? "-" + originTag.substring(1) : "\"";
    return "\"w-" + blob.digest().hex() + rest;
  }

  private static Fields varying(Fields fields, List<String> varies) {
    List<String> names = new ArrayList<>(fields.list("Vary"));
    int before = names.size();
    varies.stream().filter(name -> !fields.lists("Vary", name)).forEach(names::add);
    return names.size() == before || names.contains("*")
        ? fields
        : fields.with("Vary", String.join(", ", names));
  }
}
