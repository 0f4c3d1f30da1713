package io.whittle.proxy.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.ProxyProcess;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real process, killed while it writes, and on a real disk that is full. */
class DiskTest {
  private static final int KILLS = 20;
  private static final int WRITERS = 4;
  private static final int MOST_WRITES_A_ROUND = 200;

  @TempDir Path dir;
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  /** The body of /N, which is between 1 and 600 KB long. */
  private static byte[] body(int number) {
    return Samples.noise(number, 1000 + number * 7919 % 600_000);
  }

  @BeforeEach
  void serveNumberedBodies() {
    origin.otherwise(
        seen -> Reply.ok("a/b", body(Integer.parseInt(seen.path().substring(1)))).maxAge(3600));
  }

  @Test
  @Timeout(600)
  void everyHitIsRightAfterTwentyKillsDuringWrites() throws IOException {
    AtomicInteger next = new AtomicInteger();
    ExecutorService writers = Executors.newFixedThreadPool(WRITERS);
    try {
      for (int round = 0; round < KILLS; round++) {
        try (ProxyProcess proxy = ProxyProcess.start(dir, "{}")) {
          int killAt = next.get() + 2 * WRITERS + round;
          List<CompletableFuture<Void>> running =
              Stream.generate(() -> CompletableFuture.runAsync(() -> write(proxy, next), writers))
                  .limit(WRITERS)
                  .toList();
          await()
              .atMost(Duration.ofSeconds(60))
              .pollDelay(Duration.ZERO)
              .pollInterval(Duration.ofMillis(1))
              .until(() -> next.get() >= killAt);
          proxy.kill();
          running.forEach(writer -> writer.exceptionally(cutOff -> null).join());
        }
      }
    } finally {
      writers.shutdown();
    }

    int hits = 0;
    try (ProxyProcess proxy = ProxyProcess.start(dir, "{}")) {
      for (int number = 0; number < next.get(); number++) {
        Received received = proxy.get(origin.url("/" + number));
        assertThat(Arrays.equals(received.body(), body(number))).as("body %d", number).isTrue();
        hits += received.result("outcome").equals("exact-hit") ? 1 : 0;
      }
    }
    assertThat(hits)
        .as("some writes were finished, and some were cut short")
        .isBetween(KILLS, next.get() - 1);
  }

  private void write(ProxyProcess proxy, AtomicInteger next) {
    for (int count = 0; count < MOST_WRITES_A_ROUND; count++) {
      proxy.get(origin.url("/" + next.getAndIncrement()));
    }
  }

  @Test
  void clientsAreServedWhenTheDiskFills() throws Exception {
    Path cache = Files.createDirectory(dir.resolve("cache"));
    String unshare = Programs.require("unshare").toString();
    String mount = "mount -t tmpfs -o size=2m tmpfs \"$0\" && exec \"$@\"";
    String[] onASmallDisk = {
      unshare, "--map-root-user", "--mount", "sh", "-c", mount, cache.toString()
    };
    if (new ProcessBuilder(Stream.concat(Stream.of(onASmallDisk), Stream.of("true")).toList())
            .start()
            .waitFor()
        != 0) {
      throw Programs.missing("this system lets no user mount a tmpfs of their own");
    }
    byte[] large = Samples.noise(1, 5_000_000);
    byte[] photo = Samples.photo(1, 2400, 1600);
    origin.route("/large", Reply.ok("a/b", large).maxAge(3600));
    origin.route("/photo", Reply.ok("image/jpeg", Arrays.copyOf(photo, 2_500_000)).maxAge(3600));

    try (ProxyProcess proxy = ProxyProcess.start(dir, "{}", onASmallDisk)) {
      assertThat(Arrays.equals(proxy.get(origin.url("/large")).body(), large)).isTrue();
      for (int request = 0; request < 60; request++) {
        int number = 20 + request % 30;
        assertThat(Arrays.equals(proxy.get(origin.url("/" + number)).body(), body(number)))
            .isTrue();
      }
      Received picture = proxy.get(origin.url("/photo"), RunningProxy.PHONE);

      assertThat(picture.result("reason")).isEqualTo("disk-failed");
      assertThat(picture.body()).startsWith(photo).hasSize(2_500_000);
    }
    assertThat(dir.resolve("output.log"))
        .content()
        .contains("No space left on device")
        .doesNotContain("LEAK");
  }
}
