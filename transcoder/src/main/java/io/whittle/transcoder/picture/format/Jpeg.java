package io.whittle.transcoder.picture.format;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_QSCALE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ420P;
import static org.bytedeco.ffmpeg.global.avutil.FF_QP2LAMBDA;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.bytedeco.javacpp.ShortPointer;

/** Baseline JPEG with optimised Huffman tables, on libjpeg's scale of quality. */
public final class Jpeg implements LossyFormat {
  /** The longest side that libjpeg reads. */
  public static final int MOST_SIDE = 65_500;

  private static final int APP1 = 0xFFE1;
  private static final int APP2 = 0xFFE2;
  private static final int MOST_PROFILE_PART = 65_000;

  /** At this quantiser scale, FFmpeg takes a matrix as it is. */
  private static final int NEUTRAL_SCALE = 8;

  @Override
  public int pixelFormat(boolean transparent) {
    return AV_PIX_FMT_YUVJ420P;
  }

  @Override
  public int codecId() {
    return AV_CODEC_ID_MJPEG;
  }

  @Override
  public byte[] encode(Frame picture, int quality) {
    picture.raw().quality(NEUTRAL_SCALE * FF_QP2LAMBDA);
    return Stills.encode(
        "mjpeg",
        picture,
        context -> {
          context.flags(context.flags() | AV_CODEC_FLAG_QSCALE);
          context.color_range(AVCOL_RANGE_JPEG).intra_matrix(matrix(quality));
        },
        Map.of("huffman", "optimal"));
  }

  @Override
  public void write(byte[] coded, Tags tags, Path file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(coded.length + 256);
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(coded, 0, 2);
    if (!tags.natural().equals(tags.size())) {
      writeSegment(out, APP1, "Exif\0\0", DensityTags.of(tags.size(), tags.natural()));
    }
    byte[] profile = tags.profile();
    if (profile != null) {
      writeProfile(out, profile);
    }
    out.write(coded, 2, coded.length - 2);
    Files.write(file, bytes.toByteArray());
  }

  @Override
  public double coarseness(int quality) {
    return Math.log(scale(quality));
  }

  private static double scale(int quality) {
    return quality < 50 ? 50.0 / quality : Math.max(0.02, 2 - quality / 50.0);
  }

  /**
   * Flatter than the standard's example tables, which spend too little on fine detail for SSIM.
   * FFmpeg keeps the DC step at one grey level, which spares skies from bands. The codec frees it.
   */
  private static ShortPointer matrix(int quality) {
    short[] steps = new short[64];
    for (int i = 0; i < steps.length; i++) {
      long step = Math.round(scale(quality) * (8 + 4 * (i / 8 + i % 8)));
      steps[i] = (short) Math.max(1, Math.min(255, step));
    }
    return new ShortPointer(Ffmpeg.allocated(av_malloc(2L * steps.length))).put(steps);
  }

  private static void writeProfile(DataOutputStream out, byte[] profile) throws IOException {
    int parts = (profile.length + MOST_PROFILE_PART - 1) / MOST_PROFILE_PART;
    for (int part = 1; part <= parts; part++) {
      int end = Math.min(profile.length, part * MOST_PROFILE_PART);
      byte[] data = Arrays.copyOfRange(profile, (part - 1) * MOST_PROFILE_PART, end);
      writeSegment(out, APP2, "ICC_PROFILE\0" + (char) part + (char) parts, data);
    }
  }

  private static void writeSegment(DataOutputStream out, int marker, String mark, byte[] data)
      throws IOException {
    out.writeShort(marker);
    out.writeShort(2 + mark.length() + data.length);
    out.writeBytes(mark);
    out.write(data);
  }
}
