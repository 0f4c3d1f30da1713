package io.whittle.transcoder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.config.MediaKind;
import java.nio.ByteBuffer;

/** Knows media by its first bytes. Pure Java, and cheap enough for an event loop. */
public final class Sniffer {
  /** How much of a body to offer, unless the body is shorter. */
  public static final int BYTES_NEEDED = 1024;

  private Sniffer() {}

  /**
   * Never returns {@link MediaKind#TEXT}, which only a content type can tell.
   *
   * @param head the start of a body without any content coding
   */
  public static MediaKind sniff(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, BYTES_NEEDED), ISO_8859_1);
    return PictureSignature.of(text).isPresent() ? MediaKind.PICTURE : ContainerSniffer.sniff(text);
  }

  /** Whether a video with these first bytes can be adapted before its last bytes are there. */
  public static boolean readsFromItsStart(byte[] head) {
    return ContainerSniffer.readsFromItsStart(new String(head, ISO_8859_1));
  }

  /** Leaves the buffer's position alone. */
  public static MediaKind sniff(ByteBuffer head) {
    byte[] bytes = new byte[Math.min(head.remaining(), BYTES_NEEDED)];
    head.duplicate().get(bytes);
    return sniff(bytes);
  }
}
