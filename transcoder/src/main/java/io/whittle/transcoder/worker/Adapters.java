package io.whittle.transcoder.worker;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.PictureVersion;
import io.whittle.config.Reason;
import io.whittle.config.SoundVersion;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.description.DescriptionAdapter;
import io.whittle.transcoder.picture.PictureAdapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import io.whittle.transcoder.text.TextAdapter;
import io.whittle.transcoder.video.SoundAdapter;
import io.whittle.transcoder.video.VideoAdapter;
import java.io.IOException;

/** Picks the adapter for a version. An adapter's native code is loaded when it is first used. */
final class Adapters {
  private Adapters() {}

  static Output adapt(Version target, Task task) throws IOException {
    if (target instanceof PictureVersion picture) {
      return new PictureAdapter().adapt(picture, task);
    }
    if (target instanceof TextVersion text) {
      return new TextAdapter().adapt(text, task);
    }
    if (target instanceof VideoVersion video) {
      return new VideoAdapter().adapt(video, task);
    }
    if (target instanceof SoundVersion sound) {
      return new SoundAdapter().adapt(sound, task);
    }
    if (target instanceof DescriptionVersion description) {
      return new DescriptionAdapter().adapt(description, task);
    }
    throw new Refusal(Reason.UNSUPPORTED, "nothing makes the version " + target.key());
  }
}
