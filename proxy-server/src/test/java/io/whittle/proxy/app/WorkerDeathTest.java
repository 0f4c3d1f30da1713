package io.whittle.proxy.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.transcoder.pool.WorkerPool;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WorkerDeathTest {
  @Test
  void theClientGetsTheOriginalAndTheNextOneAVersion() throws IOException {
    byte[] photo = Samples.photo(1, 1600, 300);
    try (ScriptedOrigin origin =
            ScriptedOrigin.start().route("/photo", Reply.ok("image/jpeg", photo).maxAge(600));
        RunningProxy proxy = RunningProxy.start()) {
      WorkerPool workers = proxy.whittle().workers();
      workers.ready().join();
      long pid = workers.pids().get(0);
      // A frozen worker cannot finish the job before it is killed.
      Programs.run("sh", "-c", "kill -STOP " + pid);
      CompletableFuture<Received> unlucky =
          CompletableFuture.supplyAsync(() -> proxy.get(origin.url("/photo"), RunningProxy.PHONE));
      await().atMost(Duration.ofSeconds(60)).until(() -> workers.busyPids().contains(pid));

      ProcessHandle.of(pid).orElseThrow().destroyForcibly();

      assertThat(unlucky.join().status()).isEqualTo(200);
      assertThat(unlucky.join().body()).isEqualTo(photo);
      assertThat(unlucky.join().result("reason")).isEqualTo("worker-failed");
      Received next = proxy.get(origin.url("/photo"), RunningProxy.PHONE);
      assertThat(next.result("version")).isEqualTo("w1080-jpeg");
      assertThat(next.body().length).isLessThan(photo.length / 2);
      assertThat(origin.requests()).hasSize(1);
    }
  }
}
