package io.whittle.transcoder.pool;

import static io.whittle.transcoder.pool.Jobs.reason;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Job.Urgency;
import io.whittle.transcoder.Result;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class JobQueueTest {
  private final JobQueue queue = new JobQueue(2);

  @Test
  void aFullQueueShedsTheLeastUrgentAndThenTheNewest() throws InterruptedException {
    CompletableFuture<Result> background = queue.add(job("a", Urgency.BACKGROUND));
    queue.add(job("b", Urgency.CLIENT_WAITING));
    queue.add(job("c", Urgency.CLIENT_WAITING));
    CompletableFuture<Result> newest = queue.add(job("d", Urgency.CLIENT_WAITING));

    assertThat(reason(background)).isEqualTo(Reason.OVERLOADED);
    assertThat(reason(newest)).isEqualTo(Reason.OVERLOADED);
    assertThat(List.of(next(), next())).containsExactly("b", "c");
    assertThat(queue.poll(Duration.ZERO)).isEmpty();
  }

  @Test
  void aClosedQueueDeclinesEverything() {
    CompletableFuture<Result> before = queue.add(job("a", Urgency.BACKGROUND));
    queue.close();

    assertThat(reason(before)).isEqualTo(Reason.OVERLOADED);
    assertThat(reason(queue.add(job("b", Urgency.CLIENT_WAITING)))).isEqualTo(Reason.OVERLOADED);
  }

  private String next() throws InterruptedException {
    return queue.poll(Duration.ZERO).orElseThrow().job().input().toString();
  }

  private static Job job(String name, Urgency urgency) {
    return new Job(Path.of(name), "", null, Jobs.PICTURE, null, 1, Path.of("out"), urgency, null);
  }
}
