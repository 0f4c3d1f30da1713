package io.whittle.transcoder.picture.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WEBP;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVA420P;

import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.picture.header.Size;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Still WebP, lossy or lossless. Transparency is always kept exactly. */
public final class Webp implements LossyFormat {
  public static final int MOST_SIDE = 16_383;

  /** libwebp's method 4 takes two thirds longer to save 4%. */
  private static final int LOSSY_METHOD = 2;

  private static final int EXTENDED_HEADER_BYTES = 18;
  private static final int HAS_PROFILE = 0x20;
  private static final int HAS_ALPHA = 0x10;

  static final Map<String, String> LOSSLESS =
      Map.of("lossless", "1", "compression_level", "2", "quality", "25");

  static Map<String, String> lossy(int quality) {
    return Map.of(
        "quality", String.valueOf(quality), "compression_level", String.valueOf(LOSSY_METHOD));
  }

  @Override
  public int pixelFormat(boolean transparent) {
    return transparent ? AV_PIX_FMT_YUVA420P : AV_PIX_FMT_YUV420P;
  }

  @Override
  public int codecId() {
    return AV_CODEC_ID_WEBP;
  }

  @Override
  public byte[] encode(Frame picture, int quality) {
    return Stills.encode("libwebp", picture, context -> {}, lossy(quality));
  }

  /** Takes BGRA. */
  public byte[] encodeLossless(Frame picture) {
    return Stills.encode("libwebp", picture, context -> {}, LOSSLESS);
  }

  @Override
  public void write(byte[] coded, Tags tags, Path file) throws IOException {
    byte[] profile = tags.profile();
    Files.write(file, profile == null ? coded : withProfile(coded, tags.size(), profile));
  }

  /** libwebp maps quality to a quantiser index by a cube root, bent at 75. */
  @Override
  public double coarseness(int quality) {
    double share = quality / 100.0;
    double index = 127 * (1 - Math.cbrt(share < 0.75 ? share * 2 / 3 : 2 * share - 1));
    return Math.log(4 + index);
  }

  /** A profile needs the extended layout of RFC 9649, section 2.7. */
  private static byte[] withProfile(byte[] coded, Size size, byte[] profile) {
    String firstChunk = new String(coded, 12, 4, US_ASCII);
    boolean extended = firstChunk.equals("VP8X");
    boolean alpha =
        extended
            ? (coded[20] & HAS_ALPHA) != 0
            : firstChunk.equals("VP8L") && (coded[24] & HAS_ALPHA) != 0;
    int pixelsAt = extended ? 12 + EXTENDED_HEADER_BYTES : 12;
    int padding = profile.length % 2;
    int total = 12 + EXTENDED_HEADER_BYTES + 8 + profile.length + padding + coded.length - pixelsAt;

    ByteBuffer file = ByteBuffer.allocate(total).order(ByteOrder.LITTLE_ENDIAN);
    file.put("RIFF".getBytes(US_ASCII)).putInt(total - 8).put("WEBPVP8X".getBytes(US_ASCII));
    file.putInt(10).putInt(alpha ? HAS_PROFILE | HAS_ALPHA : HAS_PROFILE);
    file.putShort((short) (size.width() - 1)).put((byte) 0);
    file.putShort((short) (size.height() - 1)).put((byte) 0);
    file.put("ICCP".getBytes(US_ASCII)).putInt(profile.length).put(profile).put(new byte[padding]);
    return file.put(coded, pixelsAt, coded.length - pixelsAt).array();
  }
}
