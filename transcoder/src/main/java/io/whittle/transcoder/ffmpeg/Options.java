package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import java.util.Map;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.Pointer;

/** Named options for an open call. */
public final class Options implements AutoCloseable {
  private final AVDictionary dictionary = new AVDictionary((Pointer) null);

  public Options(Map<String, String> options) {
    options.forEach(
        (name, value) -> Ffmpeg.check(av_dict_set(dictionary, name, value, 0), "setting " + name));
  }

  public AVDictionary raw() {
    return dictionary;
  }

  @Override
  public void close() {
    av_dict_free(dictionary);
  }
}
