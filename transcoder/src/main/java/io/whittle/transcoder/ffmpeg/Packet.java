package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;

import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** A piece of coded media. */
public final class Packet implements AutoCloseable {
  private final AVPacket packet = Ffmpeg.allocated(av_packet_alloc());

  /** A packet with room for {@code size} bytes, to be filled through {@link #data}. */
  public static Packet ofSize(int size) {
    Packet sized = new Packet();
    Ffmpeg.check(av_new_packet(sized.packet, size), "allocating a packet");
    return sized;
  }

  public static Packet of(byte[] bytes) {
    Packet copy = ofSize(bytes.length);
    copy.data().put(bytes);
    return copy;
  }

  public AVPacket raw() {
    return packet;
  }

  /** A view, not a copy. It is valid until the packet changes. */
  public ByteBuffer data() {
    int size = packet.size();
    return size == 0 ? ByteBuffer.allocate(0) : packet.data().capacity(size).asByteBuffer();
  }

  public byte[] bytes() {
    byte[] bytes = new byte[packet.size()];
    data().get(bytes);
    return bytes;
  }

  /** Drops the content, so that the packet can be filled again. */
  public void clear() {
    av_packet_unref(packet);
  }

  @Override
  public void close() {
    av_packet_free(packet);
  }
}
