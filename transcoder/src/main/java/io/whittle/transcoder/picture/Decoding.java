package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_BMP;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_GIF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WEBP;
import static org.bytedeco.ffmpeg.global.avcodec.AV_EF_CRCCHECK;
import static org.bytedeco.ffmpeg.global.avcodec.AV_EF_EXPLODE;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.ffmpeg.Scaler;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.PictureHeader.Coding;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Refusal;

/** Decodes still pictures: lossy ones to their own YUV, all others to BGRA. */
final class Decoding {
  private static final int MOST_HALVINGS = 3;

  /** Rows are padded before FFmpeg holds them against the limit on pixels. */
  private static final int PADDING = 128;

  private Decoding() {}

  /**
   * How often a JPEG's decoder may halve it on the way to {@code wanted}, which is far cheaper than
   * scaling it afterwards.
   *
   * @param headroom how many times as large as {@code wanted} the result must still be
   */
  static int halvings(PictureHeader header, Size wanted, double headroom) {
    if (header.format() != PictureSignature.JPEG || header.coding() == Coding.ODDLY_SAMPLED) {
      return 0;
    }
    Size size = header.upright();
    // The decoder rounds an odd side up, which would shift the far edge by part of a pixel.
    int exact = Integer.numberOfTrailingZeros(size.width() | size.height());
    int halvings = Math.min(MOST_HALVINGS, exact);
    while (halvings > 0 && size.width() >> halvings < headroom * wanted.width()) {
      halvings--;
    }
    return halvings;
  }

  static Frame source(Packet file, PictureHeader header, int halvings) {
    Size size = header.stored();
    try (Decoder decoder = open(header, halvings);
        Frame decoded = next(decoder, file)) {
      if (decoded.width() != size.width() >> halvings
          || decoded.height() != size.height() >> halvings) {
        throw new Refusal(Reason.CORRUPT, "the pixels do not measure " + size);
      }
      if (header.coding() == Coding.LOSSLESS) {
        return decoded.format() == AV_PIX_FMT_BGRA && decoded.stride(0) > 0
            ? decoded.share()
            : Scaler.convert(decoded, size.width(), size.height(), AV_PIX_FMT_BGRA);
      }
      if (header.format() == PictureSignature.JPEG) {
        // FFmpeg believes a comment that claims limited range. No browser does.
        decoded.raw().color_range(AVCOL_RANGE_JPEG);
      }
      return decoded.share();
    }
  }

  /** A decoder that gives up at the first error, where FFmpeg would by default paint over it. */
  static Decoder open(PictureHeader header, int halvings) {
    Size size = header.stored();
    return new Decoder(
        codecId(header.format()),
        context ->
            context
                .lowres(halvings)
                .err_recognition(AV_EF_EXPLODE | AV_EF_CRCCHECK)
                .max_pixels((long) (size.width() + PADDING) * (size.height() + PADDING)));
  }

  static Frame next(Decoder decoder, Packet packet) {
    try (Frame frame = new Frame()) {
      decoder.send(packet);
      if (!decoder.receive(frame)) {
        throw new Refusal(Reason.CORRUPT, "the picture has no pixels");
      }
      return frame.share();
    }
  }

  private static int codecId(PictureSignature format) {
    return switch (format) {
      case JPEG -> AV_CODEC_ID_MJPEG;
      case PNG -> AV_CODEC_ID_PNG;
      case GIF -> AV_CODEC_ID_GIF;
      case WEBP -> AV_CODEC_ID_WEBP;
      case BMP -> AV_CODEC_ID_BMP;
    };
  }
}
