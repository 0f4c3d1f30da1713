package io.whittle.proxy.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the first bytes in a tunnel say about it (RFC 8446, section 4.1.2).
 *
 * @param serverName the name that the client asks for, if it names one
 * @param protocols the application protocols that it offers
 */
public record ClientHello(@Nullable String serverName, List<String> protocols) {
  private static final int HANDSHAKE = 22;
  private static final int CLIENT_HELLO = 1;
  private static final int RECORD_HEADER = 5;
  private static final int MAX_RECORD = 16384;
  private static final int SERVER_NAME = 0;
  private static final int ALPN = 16;

  /** Whether these bytes may be the beginning of a hello whose first record is not all here. */
  public static boolean isIncomplete(ByteBuf bytes) {
    int start = bytes.readerIndex();
    if (bytes.isReadable() && bytes.getByte(start) != HANDSHAKE) {
      return false;
    }
    if (bytes.readableBytes() < RECORD_HEADER) {
      return true;
    }
    int length = bytes.getUnsignedShort(start + 3);
    return bytes.getByte(start + 1) == 3
        && length <= MAX_RECORD
        && bytes.readableBytes() < RECORD_HEADER + length;
  }

  /** Empty unless the first record is a whole hello. The bytes are not consumed. */
  public static Optional<ClientHello> parse(ByteBuf bytes) {
    try {
      ByteBuf in = bytes.slice();
      if (in.readByte() != HANDSHAKE || in.readByte() != 3) {
        return Optional.empty();
      }
      ByteBuf hello = vector16(in.skipBytes(1));
      if (hello.readByte() != CLIENT_HELLO) {
        return Optional.empty();
      }
      hello.skipBytes(3 + 2 + 32); // length, version, random
      vector8(hello); // session
      vector16(hello); // cipher suites
      vector8(hello); // compression methods
      return Optional.of(fromExtensions(hello.isReadable() ? vector16(hello) : hello));
    } catch (IndexOutOfBoundsException malformed) {
      return Optional.empty();
    }
  }

  /** Whether the client means to speak HTTP with this host, as far as it says. */
  public boolean isHttpFor(String host) {
    return (serverName == null
            || serverName.equalsIgnoreCase(host)
            || (serverName + ".").equalsIgnoreCase(host))
        && (protocols.isEmpty() || protocols.contains("h2") || protocols.contains("http/1.1"));
  }

  private static ClientHello fromExtensions(ByteBuf extensions) {
    String serverName = null;
    List<String> protocols = new ArrayList<>();
    while (extensions.isReadable()) {
      int type = extensions.readUnsignedShort();
      ByteBuf data = vector16(extensions);
      if (type == SERVER_NAME) {
        serverName = vector16(vector16(data).skipBytes(1)).toString(ISO_8859_1);
      } else if (type == ALPN) {
        ByteBuf names = vector16(data);
        while (names.isReadable()) {
          protocols.add(vector8(names).toString(ISO_8859_1));
        }
      }
    }
    return new ClientHello(serverName, List.copyOf(protocols));
  }

  private static ByteBuf vector8(ByteBuf in) {
    return in.readSlice(in.readUnsignedByte());
  }

  private static ByteBuf vector16(ByteBuf in) {
    return in.readSlice(in.readUnsignedShort());
  }
}
