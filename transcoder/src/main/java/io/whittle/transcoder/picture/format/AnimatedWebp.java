package io.whittle.transcoder.picture.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.ffmpeg.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.OptionalInt;

/** Collects BGRA frames into an animated WebP. Frames that repeat are merged into a longer one. */
public final class AnimatedWebp implements AutoCloseable {
  /** libwebp writes the ANIM chunk straight after the extended header. */
  private static final int ANIMATION_CHUNK = 30;

  private static final int BACKGROUND = ANIMATION_CHUNK + 8;
  private static final int LOOP_COUNT = BACKGROUND + 4;
  private static final int FIRST_FRAME = LOOP_COUNT + 2;

  /** Where a frame's chunk holds its duration, in 24 bits. */
  private static final int DURATION = 20;

  private static final int MOST_MILLIS = 0xFFFFFF;

  private final Encoder encoder;
  private long elapsedMillis;

  /** With no quality, the animation is lossless. */
  public AnimatedWebp(Frame sample, OptionalInt quality) {
    Map<String, String> options =
        quality.isPresent() ? Webp.lossy(quality.getAsInt()) : Webp.LOSSLESS;
    encoder = Stills.open("libwebp_anim", sample, context -> {}, options);
  }

  public void add(Frame frame, int millis) {
    frame.raw().pts(elapsedMillis).duration(millis);
    encoder.send(frame);
    elapsedMillis += millis;
  }

  /** The file, set to play {@code plays} times, or for ever when that is 0. */
  public byte[] finish(int plays) {
    byte[] file = Stills.finish(encoder);
    // Frames that are all alike come out as a still picture.
    if (new String(file, 0, Math.min(file.length, BACKGROUND), ISO_8859_1)
        .startsWith("ANIM", ANIMATION_CHUNK)) {
      ByteBuffer fields = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
      fields.putInt(BACKGROUND, 0).putShort(LOOP_COUNT, (short) plays);
      setLastDuration(fields);
    }
    return file;
  }

  /** FFmpeg does not tell libwebp when the last frame ends, so libwebp gives it the average. */
  private void setLastDuration(ByteBuffer file) {
    long left = elapsedMillis;
    int at = FIRST_FRAME;
    while (chunkEnd(file, at) < file.limit()) {
      left -= file.getInt(at + DURATION) & MOST_MILLIS;
      at = chunkEnd(file, at);
    }
    int flags = file.getInt(at + DURATION) & ~MOST_MILLIS;
    file.putInt(at + DURATION, flags | (int) Math.min(left, MOST_MILLIS));
  }

  private static int chunkEnd(ByteBuffer file, int at) {
    int length = file.getInt(at + 4);
    return at + 8 + length + length % 2;
  }

  @Override
  public void close() {
    encoder.close();
  }
}
