package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.util.Set;

/** Reads a Windows bitmap's header. */
final class BmpHeader {
  private static final int OLDEST_HEADER_BYTES = 12;
  private static final int COLOUR_HEADER_BYTES = 108;

  /** "sRGB" and "Win ", as they stand in the file. */
  private static final Set<String> SRGB_SPACES = Set.of("BGRs", " niW");

  private BmpHeader() {}

  static PictureHeader read(ByteBuffer file) {
    int headerBytes = file.getInt(14);
    Size size =
        headerBytes == OLDEST_HEADER_BYTES
            ? new Size(Bytes.u16(file, 18), Bytes.u16(file, 20))
            : new Size(file.getInt(18), Math.abs(file.getInt(22)));
    if (headerBytes >= COLOUR_HEADER_BYTES && !SRGB_SPACES.contains(Bytes.text(file, 70, 4))) {
      throw new Refusal(Reason.COLOUR, "a bitmap with a colour space of its own");
    }
    if (Integer.toUnsignedLong(file.getInt(2)) > file.limit()) {
      throw Bytes.cutOff();
    }
    return PictureHeader.plain(PictureSignature.BMP, size, PictureHeader.Coding.LOSSLESS, 1, null);
  }
}
