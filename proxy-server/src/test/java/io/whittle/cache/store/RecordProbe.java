package io.whittle.cache.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Digest;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/** Opens the record format to the fuzz targets. */
public final class RecordProbe {
  private RecordProbe() {}

  /** Reads a record after repairing its checksum, which no mutation would get past. */
  public static void check(byte[] input) throws IOException {
    byte[] record = input.clone();
    int end = record.length - Integer.BYTES;
    if (end >= 0) {
      CRC32C checksum = new CRC32C();
      checksum.update(record, 0, end);
      ByteBuffer.wrap(record).putInt(end, (int) checksum.getValue());
    }
    List<Resource> resources;
    try {
      resources = RecordFormat.read(record);
    } catch (IOException documented) {
      return;
    }
    assertThat(contents(RecordFormat.read(RecordFormat.write(resources))))
        .isEqualTo(contents(resources));
  }

  public static byte[] seed() throws IOException {
    Fields fields =
        Fields.of(
            "Cache-Control",
            "max-age=60",
            "Vary",
            "Accept",
            "Date",
            "Sunday, 06-Nov-94 08:49:37 GMT");
    Blob blob = new Blob(40, new Digest(1, 2));
    VaryKey key = VaryKey.of(fields, "", Fields.of("Accept", "image/webp"));
    Head head = new Head(200, fields, 1000, 2000);
    Resource.Origin origin =
        new Resource.Origin("http://a.example/", key, head, MediaKind.PICTURE, blob, 12.5, false);
    Rendition rendition = new Rendition("w720-jpeg", "image/jpeg", 720, 480, 0, 1, "notes");
    StoredVersion small = new StoredVersion(blob, true, rendition, "original", "analysis", 9, 3);
    return RecordFormat.write(
        List.of(new Resource(7, origin, Map.of("small", small), Map.of("br", Reason.NOT_SMALLER))));
  }

  private static List<List<Object>> contents(List<Resource> resources) {
    return resources.stream()
        .map(
            resource ->
                List.<Object>of(
                    resource.id(),
                    resource.origin().url(),
                    resource.origin().varyKey(),
                    resource.origin().original(),
                    resource.head().fields(),
                    resource.head().freshMillis(0),
                    resource.versions(),
                    resource.declined()))
        .toList();
  }
}
