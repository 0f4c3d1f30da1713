package io.whittle.cache.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Digest;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * The bytes of a record file, which holds all the resources of one URL: a mark with the format
 * version, the resources, and a CRC-32C of what precedes it. docs/storage.md gives the layout.
 */
final class RecordFormat {
  /** "WHT" and the version. */
  private static final int MARK = 0x57485400 | CacheDirectory.FORMAT_VERSION;

  private RecordFormat() {}

  static byte[] write(List<Resource> resources) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(MARK);
    out.writeInt(resources.size());
    for (Resource resource : resources) {
      out.writeLong(resource.id());
      write(out, resource.origin());
      out.writeInt(resource.versions().size());
      for (Map.Entry<String, StoredVersion> version : resource.versions().entrySet()) {
        write(out, version.getKey());
        write(out, version.getValue());
      }
      out.writeInt(resource.declined().size());
      for (Map.Entry<String, Reason> declined : resource.declined().entrySet()) {
        write(out, declined.getKey());
        write(out, declined.getValue().token());
      }
    }
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  /** Throws an IOException, and nothing else, for bytes that are not a whole record. */
  static List<Resource> read(byte[] bytes) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int end = bytes.length - Integer.BYTES;
    if (end < Integer.BYTES || in.getInt() != MARK || in.getInt(end) != checksum(bytes, end)) {
      throw new IOException("the record is damaged");
    }
    try {
      List<Resource> resources = new ArrayList<>();
      for (int left = count(in); left > 0; left--) {
        resources.add(resource(in));
      }
      return List.copyOf(resources);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new IOException("the record is malformed", e);
    }
  }

  private static Resource resource(ByteBuffer in) {
    long id = in.getLong();
    Resource.Origin origin = origin(in);
    Map<String, StoredVersion> versions = new HashMap<>();
    for (int left = count(in); left > 0; left--) {
      versions.put(text(in).intern(), version(in));
    }
    Map<String, Reason> declined = new HashMap<>();
    for (int left = count(in); left > 0; left--) {
      String key = text(in);
      Reason.of(text(in)).ifPresent(reason -> declined.put(key, reason));
    }
    return new Resource(id, origin, versions, declined);
  }

  private static void write(DataOutputStream out, Resource.Origin origin) throws IOException {
    write(out, origin.url());
    write(out, origin.varyKey().site());
    out.writeInt(origin.varyKey().names().size());
    for (String name : origin.varyKey().names()) {
      write(out, name);
    }
    write(out, origin.varyKey().values());
    out.writeShort(origin.head().status());
    write(out, origin.head().fields());
    out.writeLong(origin.head().requestMillis());
    out.writeLong(origin.head().responseMillis());
    write(out, origin.kind().name());
    write(out, origin.original());
    out.writeDouble(origin.fetchMillis());
    out.writeBoolean(origin.credentials());
  }

  private static Resource.Origin origin(ByteBuffer in) {
    return new Resource.Origin(
        text(in),
        new VaryKey(text(in), List.of(texts(in, count(in))), fields(in)),
        new Head(in.getShort(), fields(in), in.getLong(), in.getLong()),
        MediaKind.valueOf(text(in)),
        blob(in),
        in.getDouble(),
        in.get() != 0);
  }

  private static void write(DataOutputStream out, StoredVersion version) throws IOException {
    write(out, version.blob());
    out.writeBoolean(version.full());
    Rendition rendition = version.rendition();
    write(out, rendition.label());
    write(out, rendition.contentType());
    out.writeInt(rendition.width());
    out.writeInt(rendition.height());
    out.writeInt(rendition.soundKbps());
    out.writeInt(rendition.lossySteps());
    write(out, rendition.notes());
    write(out, version.source());
    write(out, Objects.requireNonNullElse(version.analysis(), ""));
    out.writeDouble(version.transcodeMillis());
    out.writeDouble(version.encodeMillis());
  }

  private static StoredVersion version(ByteBuffer in) {
    Blob blob = blob(in);
    boolean full = in.get() != 0;
    Rendition rendition =
        new Rendition(
            text(in), text(in), in.getInt(), in.getInt(), in.getInt(), in.getInt(), text(in));
    String source = text(in).intern();
    String analysis = text(in);
    return new StoredVersion(
        blob,
        full,
        rendition,
        source,
        analysis.isEmpty() ? null : analysis,
        in.getDouble(),
        in.getDouble());
  }

  private static void write(DataOutputStream out, Blob blob) throws IOException {
    out.writeLong(blob.length());
    out.writeLong(blob.digest().high());
    out.writeLong(blob.digest().low());
  }

  private static Blob blob(ByteBuffer in) {
    return new Blob(in.getLong(), new Digest(in.getLong(), in.getLong()));
  }

  private static void write(DataOutputStream out, Fields fields) throws IOException {
    out.writeInt(fields.size());
    for (int i = 0; i < fields.size(); i++) {
      write(out, fields.name(i));
      write(out, fields.value(i));
    }
  }

  private static Fields fields(ByteBuffer in) {
    return Fields.of(texts(in, 2 * count(in)));
  }

  private static void write(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String[] texts(ByteBuffer in, int count) {
    String[] texts = new String[count];
    Arrays.setAll(texts, index -> text(in));
    return texts;
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[count(in)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  private static int count(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new IllegalArgumentException("a count of " + count + " runs past the end");
    }
    return count;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
