package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;

import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** A decoded picture, or a run of sound samples. */
public final class Frame implements AutoCloseable {
  private final AVFrame frame = Ffmpeg.allocated(av_frame_alloc());

  /** A picture with room for its pixels, which are not cleared. */
  public static Frame picture(int width, int height, int pixelFormat) {
    Frame picture = new Frame();
    picture.frame.width(width).height(height).format(pixelFormat);
    int code = av_frame_get_buffer(picture.frame, 0);
    if (code < 0) {
      picture.close();
      Ffmpeg.check(code, "allocating a picture");
    }
    return picture;
  }

  /** A second owner of the same pixels. */
  public Frame share() {
    Frame shared = new Frame();
    Ffmpeg.check(av_frame_ref(shared.frame, frame), "sharing a frame");
    return shared;
  }

  public AVFrame raw() {
    return frame;
  }

  public int width() {
    return frame.width();
  }

  public int height() {
    return frame.height();
  }

  public int format() {
    return frame.format();
  }

  /** The bytes from one row of a plane to the next. */
  public int stride(int plane) {
    return frame.linesize(plane);
  }

  /** A view, not a copy, of the first rows of a plane. It is valid until the frame changes. */
  public ByteBuffer plane(int plane, int rows) {
    return frame.data(plane).capacity((long) stride(plane) * rows).asByteBuffer();
  }

  @Override
  public void close() {
    av_frame_free(frame);
  }
}
