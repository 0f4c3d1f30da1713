package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** A GIF's frames, with their timing as browsers play it. */
public final class GifFile {
  private static final int EXTENSION = 0x21;
  private static final int IMAGE = 0x2C;
  private static final int TRAILER = 0x3B;
  private static final int GRAPHIC_CONTROL = 0xF9;
  private static final int APPLICATION = 0xFF;
  private static final int RESTORE_BACKGROUND = 2;
  private static final int RESTORE_PREVIOUS = 3;
  private static final int MOST_PLAYS = 0xFFFF;
  private static final int MOST_FRAMES = 100_000;

  /** Browsers show a frame of 10 ms or less for this long. */
  private static final int DEFAULT_MILLIS = 100;

  private final ByteBuffer file;
  private final Size canvas;
  private final List<Step> steps = new ArrayList<>();
  private int plays = 1;
  private int control;
  private int millis = DEFAULT_MILLIS;
  private boolean backgroundShows = true;

  /** One frame: the bytes that a decoder needs for it, and how long it is shown. */
  public record Step(int offset, int length, int millis) {}

  private GifFile(ByteBuffer file) {
    this.file = file;
    canvas = new Size(Bytes.u16(file, 6), Bytes.u16(file, 8));
  }

  /** For a file that {@link PictureHeader#read} has taken. */
  public static GifFile read(ByteBuffer file) {
    GifFile gif = new GifFile(file.slice().order(ByteOrder.LITTLE_ENDIAN));
    gif.walk();
    return gif;
  }

  public List<Step> steps() {
    return steps;
  }

  /** How often the animation is played; 0 is for ever. */
  public int plays() {
    return plays;
  }

  PictureHeader header() {
    return PictureHeader.plain(
        PictureSignature.GIF, canvas, PictureHeader.Coding.LOSSLESS, steps.size(), null);
  }

  private void walk() {
    int stepStart = 0;
    int at = 13 + paletteBytes(10);
    while (Bytes.u8(file, at) != TRAILER) {
      if (Bytes.u8(file, at) == EXTENSION) {
        readExtension(at);
        at = skipBlocks(at + 2);
      } else if (Bytes.u8(file, at) == IMAGE) {
        checkImage(at);
        at = skipBlocks(at + 11 + paletteBytes(at + 9));
        steps.add(new Step(stepStart, at - stepStart, millis));
        stepStart = at;
        control = 0;
        millis = DEFAULT_MILLIS;
      } else {
        throw new Refusal(Reason.CORRUPT, "the GIF has an unknown block");
      }
    }
  }

  private void readExtension(int at) {
    int label = Bytes.u8(file, at + 1);
    if (label == GRAPHIC_CONTROL) {
      control = Bytes.u8(file, at + 3);
      int hundredths = Bytes.u16(file, at + 4);
      millis = hundredths <= 1 ? DEFAULT_MILLIS : 10 * hundredths;
    } else if (label == APPLICATION) {
      ByteBuffer name = Bytes.from(file, at + 3);
      if (Bytes.startsWith(name, "NETSCAPE2.0\3\1") || Bytes.startsWith(name, "ANIMEXTS1.0\3\1")) {
        // The count is of repeats, after the first play.
        int repeats = Bytes.u16(file, at + 16);
        plays = repeats == 0 ? 0 : Math.min(repeats + 1, MOST_PLAYS);
      } else if (Bytes.startsWith(name, "ICCRGBG1")) {
        throw new Refusal(Reason.COLOUR, "a GIF with a colour profile");
      }
    }
  }

  /**
   * Where no frame has drawn, browsers show transparency. FFmpeg shows the background colour unless
   * the frame that left the gap has a transparent colour, so such a gap must never be seen.
   */
  private void checkImage(int at) {
    if (steps.size() == MOST_FRAMES) {
      throw new Refusal(Reason.TOO_LARGE, "the GIF has over " + MOST_FRAMES + " frames");
    }
    Size size = new Size(Bytes.u16(file, at + 5), Bytes.u16(file, at + 7));
    if (Bytes.u16(file, at + 1) + size.width() > canvas.width()
        || Bytes.u16(file, at + 3) + size.height() > canvas.height()) {
      throw new Refusal(Reason.WOULD_LOSE, "a frame of the GIF reaches past its canvas");
    }
    boolean transparent = (control & 1) != 0;
    int disposal = control >> 2 & 7;
    if (steps.isEmpty() && transparent) {
      backgroundShows = false;
    }
    if ((backgroundShows && (transparent || !size.equals(canvas))) || disposal > RESTORE_PREVIOUS) {
      throw new Refusal(Reason.WOULD_LOSE, "decoders differ on this GIF's background");
    }
    if (disposal != RESTORE_PREVIOUS) {
      backgroundShows = disposal == RESTORE_BACKGROUND && !transparent;
    }
  }

  private int paletteBytes(int flagsAt) {
    int flags = Bytes.u8(file, flagsAt);
    return (flags & 0x80) == 0 ? 0 : 6 << (flags & 7);
  }

  private int skipBlocks(int from) {
    int at = from;
    while (file.get(at) != 0) {
      at += 1 + Bytes.u8(file, at);
    }
    return at + 1;
  }
}
