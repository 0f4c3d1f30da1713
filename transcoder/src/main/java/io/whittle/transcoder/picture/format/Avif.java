package io.whittle.transcoder.picture.format;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_open;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_IEC61966_2_1;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ420P;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Refusal;
import java.nio.file.Path;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Opaque sRGB AVIF, by SVT-AV1. */
public final class Avif implements LossyFormat {
  public static final int LEAST_SIDE = 64;
  public static final int MOST_SIDE = 8192;

  private static final String ENCODER = "libsvtav1";

  /** A still picture, tuned for image quality, on one core. */
  private static final String TUNING = "preset=9:tune=3:avif=1:lp=1";

  @Override
  public int pixelFormat(boolean transparent) {
    return AV_PIX_FMT_YUVJ420P;
  }

  @Override
  public int codecId() {
    return AV_CODEC_ID_AV1;
  }

  @Override
  public byte[] encode(Frame picture, int quality) {
    try (Frame relabelled = picture.share()) {
      // This encoder takes the range from its context, and knows no YUVJ format.
      relabelled.raw().format(AV_PIX_FMT_YUV420P).pts(0);

      return Stills.encode(
          ENCODER,
          relabelled,
          Avif::setUp,
          Map.of("crf", String.valueOf(rateFactor(quality)), "svtav1-params", TUNING));
    }
  }

  @Override
  public void write(byte[] coded, Tags tags, Path file) {
    AVFormatContext muxer = new AVFormatContext((Pointer) null);
    AVIOContext out = new AVIOContext((Pointer) null);
    Ffmpeg.check(avformat_alloc_output_context2(muxer, null, "avif", null), "opening an AVIF");
    try (Packet packet = Packet.of(coded)) {
      describe(Ffmpeg.allocated(avformat_new_stream(muxer, null)).codecpar(), tags.size(), coded);
      if (avio_open(out, "file:" + file, AVIO_FLAG_WRITE) < 0) {
        throw new Refusal(Reason.DISK_FAILED, "cannot create " + file);
      }
      muxer.pb(out).flags(muxer.flags() | AVFormatContext.AVFMT_FLAG_BITEXACT);
      packet.raw().pts(0).dts(0).flags(AV_PKT_FLAG_KEY);
      Ffmpeg.check(avformat_write_header(muxer, (AVDictionary) null), "starting an AVIF");
      Ffmpeg.check(av_write_frame(muxer, packet.raw()), "writing an AVIF");
      Ffmpeg.check(av_write_trailer(muxer), "ending an AVIF");
    } finally {
      avio_closep(out);
      avformat_free_context(muxer);
    }
  }

  @Override
  public double coarseness(int quality) {
    // AV1's steps grow linearly at first, and then exponentially.
    return 0.4 * Math.log(rateFactor(quality) + 2) + 0.04 * rateFactor(quality);
  }

  /** Set so that a quality looks about the same as in the other formats. */
  private static int rateFactor(int quality) {
    return Math.max(1, Math.min(63, Math.round((100 - quality) * 0.9f)));
  }

  private static void setUp(AVCodecContext context) {
    context.framerate().num(1).den(1);
    context.color_range(AVCOL_RANGE_JPEG).colorspace(AVCOL_SPC_SMPTE170M);
    context.color_primaries(AVCOL_PRI_BT709).color_trc(AVCOL_TRC_IEC61966_2_1);
  }

  private static void describe(AVCodecParameters stream, Size size, byte[] coded) {
    stream.codec_type(AVMEDIA_TYPE_VIDEO).codec_id(AV_CODEC_ID_AV1).format(AV_PIX_FMT_YUV420P);
    stream.width(size.width()).height(size.height());
    stream.color_range(AVCOL_RANGE_JPEG).color_space(AVCOL_SPC_SMPTE170M);
    stream.color_primaries(AVCOL_PRI_BT709).color_trc(AVCOL_TRC_IEC61966_2_1);
    // The muxer picks the sequence header out of this copy, and frees it.
    Pointer copy = Ffmpeg.allocated(av_mallocz((long) coded.length + AV_INPUT_BUFFER_PADDING_SIZE));
    stream.extradata(new BytePointer(copy).put(coded)).extradata_size(coded.length);
  }
}
