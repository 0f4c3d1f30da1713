package io.whittle.transcoder.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;

/** Finds a cut-off file before any work is spent on it. FFmpeg would just read what is there. */
final class Completeness {
  private static final int HEAD_BYTES = 128;

  /** Writers that cannot seek leave a placeholder at or above this in place of a RIFF size. */
  private static final long RIFF_PLACEHOLDER = 0x7FFF_0000L;

  private Completeness() {}

  static void check(SourceFile file, Demuxer demuxer) {
    ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
    file.read(head, 0);
    long promised =
        switch (demuxer.container()) {
          case "avi", "wav" -> riffEnd(head);
          case "matroska" -> segmentEnd(new String(head.array(), ISO_8859_1));
          case "mov" ->
              demuxer.streams().stream().mapToLong(Completeness::indexEnd).max().orElse(0);
          default -> 0;
        };
    if (promised > file.length()) {
      throw new Refusal(Reason.CORRUPT, "cut off at " + file.length() + " bytes of " + promised);
    }
  }

  /** Leaves out the chunk's own header, which some writers count and others do not. */
  private static long riffEnd(ByteBuffer head) {
    long size = Integer.toUnsignedLong(head.order(ByteOrder.LITTLE_ENDIAN).getInt(4));
    return size >= RIFF_PLACEHOLDER ? 0 : size;
  }

  /** The size after the Segment's id is a variable-length integer (RFC 8794, section 4). */
  private static long segmentEnd(String head) {
    int at = head.indexOf("\030S\200g") + 4;
    if (at < 4 || at + 8 > head.length() || head.charAt(at) == 0) {
      return 0;
    }
    int width = Integer.numberOfLeadingZeros(head.charAt(at)) - 23;
    long size = head.charAt(at) & (0xFF >> width);
    for (int i = 1; i < width; i++) {
      size = (size << 8) | head.charAt(at + i);
    }
    boolean unknown = size == (1L << (7 * width)) - 1;
    return unknown ? 0 : at + width + size;
  }

  private static long indexEnd(AVStream stream) {
    int count = avformat_index_get_entries_count(stream);
    if (count == 0) {
      return 0;
    }
    AVIndexEntry last = avformat_index_get_entry(stream, count - 1);
    return last.pos() + last.size();
  }
}
