package io.whittle.transcoder.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.config.Rendition;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The values that orders and replies share. */
final class Wire {
  private static final int MOST_TEXT_BYTES = 16 << 20;

  private Wire() {}

  static void writeText(DataOutputStream out, @Nullable String text) throws IOException {
    if (text == null) {
      out.writeInt(-1);
      return;
    }
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static @Nullable String readText(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    if (length > MOST_TEXT_BYTES) {
      throw new IOException("a text of " + length + " bytes is past the limit");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  static void writeRendition(DataOutputStream out, @Nullable Rendition rendition)
      throws IOException {
    out.writeBoolean(rendition != null);
    if (rendition != null) {
      out.writeUTF(rendition.label());
      out.writeUTF(rendition.contentType());
      out.writeInt(rendition.width());
      out.writeInt(rendition.height());
      out.writeInt(rendition.soundKbps());
      out.writeInt(rendition.lossySteps());
      out.writeUTF(rendition.notes());
    }
  }

  static @Nullable Rendition readRendition(DataInputStream in) throws IOException {
    if (!in.readBoolean()) {
      return null;
    }
    return new Rendition(
        in.readUTF(),
        in.readUTF(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readUTF());
  }
}
