package io.whittle.transcoder.picture.format;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_BITEXACT;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** Runs an encoder for a single picture. */
final class Stills {
  private Stills() {}

  static byte[] encode(
      String encoderName,
      Frame picture,
      Consumer<AVCodecContext> setUp,
      Map<String, String> options) {
    try (Encoder encoder = open(encoderName, picture, setUp, options)) {
      encoder.send(picture);
      return finish(encoder);
    }
  }

  /** An encoder for frames like {@code sample}, whose times are in milliseconds. */
  static Encoder open(
      String name, Frame sample, Consumer<AVCodecContext> setUp, Map<String, String> options) {
    return new Encoder(
        name,
        context -> {
          context.width(sample.width()).height(sample.height()).pix_fmt(sample.format());
          context.time_base().num(1).den(1000);
          context.flags(context.flags() | AV_CODEC_FLAG_BITEXACT);
          setUp.accept(context);
        },
        options);
  }

  /** The one packet that an encoder of pictures gives. */
  static byte[] finish(Encoder encoder) {
    try (Packet packet = new Packet()) {
      encoder.finish();
      if (!encoder.receive(packet)) {
        throw new Refusal(Reason.UNSUPPORTED, "the encoder gave no picture");
      }
      byte[] coded = packet.bytes();
      // SVT-AV1 complains when it is closed before its end has been read.
      encoder.receive(packet);
      return coded;
    }
  }
}
