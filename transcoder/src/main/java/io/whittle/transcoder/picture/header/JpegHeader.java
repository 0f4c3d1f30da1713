package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.picture.header.PictureHeader.Coding;
import io.whittle.transcoder.task.Refusal;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Walks a JPEG's segments up to its first scan (ITU-T T.81, annex B). */
final class JpegHeader {
  private static final int BASELINE = 0xC0;
  private static final int EXTENDED = 0xC1;
  private static final int PROGRESSIVE = 0xC2;
  private static final int START_OF_SCAN = 0xDA;
  private static final int APP1 = 0xE1;
  private static final int APP2 = 0xE2;
  private static final int APP14 = 0xEE;
  private static final short END_OF_IMAGE = (short) 0xFFD9;
  private static final String PROFILE_MARK = "ICC_PROFILE\0";

  private final TreeMap<Integer, byte[]> profileParts = new TreeMap<>();
  private Exif exif = Exif.NONE;
  private @Nullable ByteBuffer frame;
  private boolean storedAsRgb;

  private JpegHeader() {}

  static PictureHeader read(ByteBuffer file) {
    JpegHeader header = new JpegHeader();
    int at = nextMarker(file, 2);
    while (Bytes.u8(file, at) != START_OF_SCAN) {
      int length = Bytes.u16(file, at + 1);
      header.take(Bytes.u8(file, at), file.slice(at + 3, length - 2));
      at = nextMarker(file, at + 1 + length);
    }
    requireEnd(file, at);
    return header.finish();
  }

  /** Skips padding and stray bytes between segments, as decoders do. */
  private static int nextMarker(ByteBuffer file, int from) {
    int at = from + 1;
    while (Bytes.u8(file, at - 1) != 0xFF || Bytes.u8(file, at) == 0xFF || file.get(at) == 0) {
      at++;
    }
    return at;
  }

  /** Searches from the back, since cameras append data of their own after the end. */
  private static void requireEnd(ByteBuffer file, int scan) {
    int at = file.limit() - 2;
    while (at > scan && file.getShort(at) != END_OF_IMAGE) {
      at--;
    }
    if (at <= scan) {
      throw Bytes.cutOff();
    }
  }

  private void take(int marker, ByteBuffer segment) {
    if (marker == BASELINE || marker == EXTENDED || marker == PROGRESSIVE) {
      frame = segment;
    } else if (marker == APP1 && Bytes.startsWith(segment, "Exif\0\0")) {
      exif = exif.equals(Exif.NONE) ? Exif.read(segment) : exif;
    } else if (marker == APP2 && Bytes.startsWith(segment, PROFILE_MARK)) {
      int mark = PROFILE_MARK.length();
      profileParts.put(Bytes.u8(segment, mark), Bytes.copy(Bytes.from(segment, mark + 2)));
    } else if (marker == APP14 && Bytes.startsWith(segment, "Adobe") && segment.limit() >= 12) {
      storedAsRgb = segment.get(11) == 0;
    }
  }

  private PictureHeader finish() {
    if (frame == null || frame.get(0) != 8) {
      throw new Refusal(Reason.UNSUPPORTED, "a lossless, arithmetic or 12-bit JPEG");
    }
    Size stored = new Size(Bytes.u16(frame, 3), Bytes.u16(frame, 1));
    return new PictureHeader(
        PictureSignature.JPEG,
        stored,
        exif.orientation(),
        exif.naturalSize(stored),
        coding(frame),
        1,
        profile());
  }

  private Coding coding(ByteBuffer frame) {
    int components = frame.get(5);
    int luma = frame.get(7);
    if (components == 1) {
      return luma == 0x11 ? Coding.SUBSAMPLED : Coding.ODDLY_SAMPLED;
    }
    // Decoders disagree on CMYK, and on how to tell RGB from YCbCr.
    if (components != 3 || storedAsRgb || frame.get(6) == 'R') {
      throw new Refusal(Reason.COLOUR, "a JPEG in CMYK or RGB");
    }
    if (frame.get(10) != 0x11 || frame.get(13) != 0x11) {
      return Coding.ODDLY_SAMPLED;
    }
    return switch (luma) {
      case 0x11 -> Coding.FULL_COLOUR;
      case 0x21, 0x22 -> Coding.SUBSAMPLED;
      default -> Coding.ODDLY_SAMPLED;
    };
  }

  private byte @Nullable [] profile() {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    profileParts.values().forEach(joined::writeBytes);
    return profileParts.isEmpty() ? null : IccProfile.toCarry(joined.toByteArray());
  }
}
