package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.FilterGraph;
import io.whittle.transcoder.ffmpeg.Frame;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Frames after a chain of filters, which is built when the first frame shows its format. */
final class Filtered implements Frames {
  private final Frames source;
  private final Function<Frame, FilterGraph> builder;
  private final Frame input;
  private @Nullable FilterGraph graph;
  private boolean finished;

  Filtered(Scope scope, Frames source, Function<Frame, FilterGraph> builder) {
    this.source = source;
    this.builder = builder.andThen(scope::own);
    input = scope.own(new Frame());
  }

  @Override
  public boolean next(Frame into) {
    while (graph == null || !graph.receive(into)) {
      if (finished) {
        return false;
      }
      if (source.next(input)) {
        graph = graph == null ? builder.apply(input) : graph;
        graph.send(input);
      } else {
        finished = true;
        if (graph != null) {
          graph.finish();
        }
      }
    }
    return true;
  }
}
