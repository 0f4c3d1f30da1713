package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;

import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Turns packets into frames. */
public final class Decoder extends Codec {
  /** Opens the decoder for an {@code AV_CODEC_ID}, after {@code setUp} has filled its context. */
  public Decoder(int codecId, Consumer<AVCodecContext> setUp) {
    super(
        avcodec_find_decoder(codecId),
        avcodec_get_name(codecId).getString() + " decoder",
        setUp,
        Map.of());
  }

  public void send(Packet packet) {
    Ffmpeg.check(avcodec_send_packet(raw(), packet.raw()), "decoding");
  }

  /** Says that no packet follows, so that the frames held back can be received. */
  public void finish() {
    Ffmpeg.check(avcodec_send_packet(raw(), (AVPacket) null), "decoding");
  }

  /** Replaces the frame's content. False when the decoder needs a packet, or has ended. */
  public boolean receive(Frame into) {
    return Ffmpeg.received(avcodec_receive_frame(raw(), into.raw()), "decoding");
  }
}
