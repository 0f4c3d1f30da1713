package io.whittle.transcoder.video;

import java.util.Map;

/** A kind of output file, as FFmpeg is told to write it. */
record Container(String muxer, Map<String, String> options) {
  /** The index comes first, so that playing starts before the download ends. */
  static final Container MP4 = new Container("mp4", Map.of("movflags", "+faststart"));

  /** The header waits for the first fragment, so that it can state the encoders' delays. */
  static final Container FRAGMENTED_MP4 =
      new Container(
          "mp4",
          Map.of(
              "movflags", "+empty_moov+delay_moov+default_base_moof+skip_trailer",
              "frag_duration", "1000000"));

  static final Container MP3 = new Container("mp3", Map.of("id3v2_version", "3"));
  static final Container OGG = new Container("ogg", Map.of());
  static final Container WEBM = new Container("webm", Map.of("cues_to_front", "1"));
}
