package io.whittle.transcoder.worker;

import io.whittle.config.PictureVersion;
import io.whittle.config.Reason;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import io.whittle.transcoder.picture.PictureAdapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import io.whittle.transcoder.text.TextAdapter;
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
    throw new Refusal(Reason.UNSUPPORTED, "nothing makes the version " + target.key());
  }

  static void warmUp() {
    PictureAdapter.warmUp();
  }
}
