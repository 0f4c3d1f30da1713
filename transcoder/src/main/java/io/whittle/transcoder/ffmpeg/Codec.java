package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.jspecify.annotations.Nullable;

/** An open codec. It runs on the caller's thread alone, unless its set-up asks for more. */
public abstract class Codec implements AutoCloseable {
  private final AVCodecContext context;

  Codec(
      @Nullable AVCodec codec,
      String name,
      Consumer<AVCodecContext> setUp,
      Map<String, String> options) {
    if (codec == null) {
      throw new Refusal(Reason.UNSUPPORTED, "this FFmpeg has no " + name);
    }
    context = Ffmpeg.allocated(avcodec_alloc_context3(codec));
    try (Options dictionary = new Options(options)) {
      setUp.accept(context.thread_count(1));
      Ffmpeg.check(avcodec_open2(context, codec, dictionary.raw()), "opening the " + name);
    } catch (RuntimeException failure) {
      avcodec_free_context(context);
      throw failure;
    }
  }

  public final AVCodecContext raw() {
    return context;
  }

  @Override
  public final void close() {
    avcodec_free_context(context);
  }
}
