package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;

import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Turns frames into packets. */
public final class Encoder extends Codec {
  /** Opens an encoder such as {@code libwebp}, after {@code setUp} has filled its context. */
  public Encoder(String name, Consumer<AVCodecContext> setUp, Map<String, String> options) {
    super(avcodec_find_encoder_by_name(name), name + " encoder", setUp, options);
  }

  public static boolean exists(String name) {
    return avcodec_find_encoder_by_name(name) != null;
  }

  public void send(Frame frame) {
    Ffmpeg.check(avcodec_send_frame(raw(), frame.raw()), "encoding");
  }

  /** Says that no frame follows, so that the packets held back can be received. */
  public void finish() {
    Ffmpeg.check(avcodec_send_frame(raw(), (AVFrame) null), "encoding");
  }

  /** Replaces the packet's content. False when the encoder needs a frame, or has ended. */
  public boolean receive(Packet into) {
    return Ffmpeg.received(avcodec_receive_packet(raw(), into.raw()), "encoding");
  }
}
