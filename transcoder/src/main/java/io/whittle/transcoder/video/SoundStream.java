package io.whittle.transcoder.video;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVStream;

/**
 * A source's sound track.
 *
 * @param kbps 0 when the container does not say
 */
record SoundStream(int index, int codecId, int channels, int sampleRate, int kbps) {
  static SoundStream of(AVStream stream) {
    AVCodecParameters coded = stream.codecpar();
    int channels = coded.ch_layout().nb_channels();
    if (channels <= 0 || coded.sample_rate() <= 0) {
      throw new Refusal(Reason.CORRUPT, "the sound cannot be decoded");
    }
    int kbps = (int) Math.min(100_000, Math.round(coded.bit_rate() / 1000.0));
    return new SoundStream(stream.index(), coded.codec_id(), channels, coded.sample_rate(), kbps);
  }
}
