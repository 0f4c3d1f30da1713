package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.picture.header.PictureHeader.Coding;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Walks a WebP's chunks up to its pixels (RFC 9649). */
final class WebpHeader {
  private static final int FOURTEEN_BITS = 0x3FFF;

  private WebpHeader() {}

  static PictureHeader read(ByteBuffer file) {
    int end = 8 + file.slice(8, file.getInt(4)).limit();
    byte[] profile = null;
    Size size = new Size(0, 0);
    Coding coding = Coding.LOSSLESS;
    for (int at = 12; at + 8 <= end; ) {
      ByteBuffer data = file.slice(at + 8, file.getInt(at + 4)).order(ByteOrder.LITTLE_ENDIAN);
      switch (Bytes.text(file, at, 4)) {
        case "ANIM" -> throw new Refusal(Reason.WOULD_LOSE, "an animated WebP");
        case "ICCP" -> profile = IccProfile.toCarry(Bytes.copy(data));
        case "EXIF" -> Exif.read(data).requireUpright();
        case "VP8 " -> {
          size = new Size(data.getShort(6) & FOURTEEN_BITS, data.getShort(8) & FOURTEEN_BITS);
          coding = Coding.SUBSAMPLED;
        }
        case "VP8L" -> {
          int bits = data.getInt(1);
          size = new Size((bits & FOURTEEN_BITS) + 1, (bits >> 14 & FOURTEEN_BITS) + 1);
        }
        default -> {}
      }
      at += 8 + data.limit() + data.limit() % 2;
    }
    return PictureHeader.plain(PictureSignature.WEBP, size, coding, 1, profile);
  }
}
