package io.whittle.transcoder.ffmpeg;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EAGAIN;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_ENOMEM;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;
import static org.bytedeco.ffmpeg.global.avutil.AV_ERROR_MAX_STRING_SIZE;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Loads the libraries, and turns their error codes into reasons. */
public final class Ffmpeg {
  private static final int DISK_FULL = -28;

  static {
    // A damaged file is reported once, by its reason, and not line by line.
    av_log_set_level(AV_LOG_QUIET);
  }

  private Ffmpeg() {}

  /** Loads the codecs now, in place of on first use. */
  public static void load() {
    Loader.load(avcodec.class);
    Loader.load(swscale.class);
  }

  /** Passes on a code that is not an error. {@code doing} reads like "decoding a frame". */
  public static int check(int code, String doing) {
    if (code >= 0) {
      return code;
    }
    byte[] message = new byte[AV_ERROR_MAX_STRING_SIZE];
    av_strerror(code, message, message.length);
    throw new Refusal(reasonFor(code), doing + ": " + new String(message, US_ASCII).trim());
  }

  /** Whether a receive call gave something, in place of wanting input or having ended. */
  public static boolean received(int code, String doing) {
    return code != AVERROR_EAGAIN() && code != AVERROR_EOF && check(code, doing) >= 0;
  }

  /** Passes on the result of an allocation that succeeded. */
  public static <P extends Pointer> P allocated(@Nullable P pointer) {
    if (pointer == null || pointer.isNull()) {
      throw new Refusal(Reason.WORKER_FAILED, "FFmpeg is out of memory");
    }
    return pointer;
  }

  private static Reason reasonFor(int code) {
    if (code == AVERROR_INVALIDDATA || code == AVERROR_EOF) {
      return Reason.CORRUPT;
    }
    if (code == AVERROR_ENOMEM()) {
      return Reason.WORKER_FAILED;
    }
    return code == DISK_FULL ? Reason.DISK_FAILED : Reason.UNSUPPORTED;
  }
}
