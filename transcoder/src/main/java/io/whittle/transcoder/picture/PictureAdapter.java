package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;

import io.whittle.config.PictureVersion;
import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.ffmpeg.Scaler;
import io.whittle.transcoder.picture.format.Jpeg;
import io.whittle.transcoder.picture.format.LossyFormat;
import io.whittle.transcoder.picture.format.Webp;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Makes a picture's version. */
public final class PictureAdapter implements Adapter<PictureVersion> {
  /** Tracking pixels and the like: no format's header leaves room for a saving. */
  private static final int LEAST_BYTES = 128;

  @Override
  public Output adapt(PictureVersion target, Task task) throws IOException {
    Ffmpeg.load();
    try (Packet file = read(task.input())) {
      PictureHeader header = PictureHeader.read(file.data());
      header.check(task.limits());
      if (task.originalBytes() < LEAST_BYTES) {
        throw new Refusal(
            Reason.ALREADY_SMALL, "the picture has " + task.originalBytes() + " bytes");
      }
      Assignment assignment = new Assignment(target, task, header);
      return header.frames() > 1
          ? new AnimatedGif(assignment, file).make()
          : new StillPicture(assignment).make(file);
    }
  }

  /**
   * Loads the codecs and runs the common ones once, so that the first client does not pay for it.
   */
  public static void warmUp() {
    Ffmpeg.load();
    int side = 64;
    try (Frame blank = Frame.picture(side, side, AV_PIX_FMT_BGRA)) {
      blank.plane(0, side).put(new byte[blank.stride(0) * side]);
      for (LossyFormat codec : List.of(new Jpeg(), new Webp())) {
        try (Frame picture = Scaler.convert(blank, side, side, codec.pixelFormat(false));
            Packet coded = Packet.of(codec.encode(picture, 75));
            Decoder decoder = new Decoder(codec.codecId(), context -> {});
            Frame decoded = Decoding.next(decoder, coded)) {
          new Ssim(picture).of(decoded);
        }
      }
    }
  }

  /** Straight into native memory, where the header is read and the decoder finds it. */
  private static Packet read(Path input) throws IOException {
    try (FileChannel channel = FileChannel.open(input)) {
      Packet file = Packet.ofSize(Math.toIntExact(channel.size()));
      try {
        ByteBuffer bytes = file.data();
        while (bytes.hasRemaining()) {
          if (channel.read(bytes) < 0) {
            throw new EOFException(input + " shrank while it was read");
          }
        }
        return file;
      } catch (IOException failure) {
        file.close();
        throw failure;
      }
    }
  }
}
