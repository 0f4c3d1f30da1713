package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_set_frame_size;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.ffmpeg.FilterGraph;
import io.whittle.transcoder.ffmpeg.Frame;
import java.util.List;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** The codec, channels and rates that a sound track is given. */
record SoundCoding(SoundStream source, Format format, int kbps, int channels, int sampleRate) {
  private static final int LEAST_STEREO_KBPS = 48;
  private static final int OPUS_SAMPLE_RATE = 48_000;
  private static final List<Integer> SAMPLE_RATES =
      List.of(16_000, 22_050, 24_000, 32_000, 44_100, 48_000);

  /** The sound codecs that Whittle writes. */
  enum Format {
    AAC("aac", "fltp"),
    MP3("libmp3lame", "fltp"),
    OPUS("libopus", "flt");

    private final String encoder;
    private final String samples;

    Format(String encoder, String samples) {
      this.encoder = encoder;
      this.samples = samples;
    }
  }

  static SoundCoding of(SoundStream source, Format format, int mostKbps) {
    int kbps = source.kbps() > 0 ? Math.min(mostKbps, Math.max(24, source.kbps())) : mostKbps;
    int channels = source.channels() > 1 && kbps >= LEAST_STEREO_KBPS ? 2 : 1;
    // Few bits sound better on a narrow band than spread over a wide one.
    int perChannel = kbps / channels;
    int wanted = Math.min(source.sampleRate(), perChannel >= 40 ? 48_000 : perChannel * 1000);
    int rate = SAMPLE_RATES.stream().filter(r -> r >= wanted).findFirst().orElseThrow();
    return new SoundCoding(
        source, format, kbps, channels, format == Format.OPUS ? OPUS_SAMPLE_RATE : rate);
  }

  /** AAC that is already within the bit rate is copied, which spares it a lossy step. */
  Track track(Scope scope, Probe probe) {
    boolean fits =
        format == Format.AAC
            && source.codecId() == AV_CODEC_ID_AAC
            && probe.headers().container().equals("mov")
            && source.channels() <= 2
            && source.kbps() > 0
            && source.kbps() <= kbps * 1.05;
    return fits ? new CopiedTrack(scope, probe, source.index()) : encoded(scope, probe);
  }

  private Track encoded(Scope scope, Probe probe) {
    Decoded decoded = new Decoded(scope, probe, source.index());
    Encoder encoder = new Encoder(format.encoder, this::setUp, Map.of());
    int frameSize = encoder.raw().frame_size();
    return new EncodedTrack(
        scope, new Filtered(scope, decoded, first -> resampler(first, frameSize)), encoder);
  }

  /**
   * Gaps and overlaps of 30 ms are filled or cut, so that sound keeps to its time stamps. A downmix
   * is scaled so that it cannot clip.
   */
  private FilterGraph resampler(Frame first, int frameSize) {
    String chain =
        "aresample=async=1:min_hard_comp=0.03:first_pts=0:rematrix_maxval=1,"
            + ("aformat=sample_fmts=" + format.samples + ":sample_rates=" + sampleRate)
            + (":channel_layouts=" + (channels == 1 ? "mono" : "stereo"));
    FilterGraph graph = FilterGraph.sound(first, Micros.BASE, chain);
    av_buffersink_set_frame_size(graph.sink(), frameSize);
    return graph;
  }

  private void setUp(AVCodecContext encoder) {
    encoder.sample_fmt(av_get_sample_fmt(format.samples)).sample_rate(sampleRate);
    encoder.time_base(av_make_q(1, sampleRate)).bit_rate(kbps * 1000L);
    encoder.flags(encoder.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
    av_channel_layout_default(encoder.ch_layout(), channels);
  }
}
