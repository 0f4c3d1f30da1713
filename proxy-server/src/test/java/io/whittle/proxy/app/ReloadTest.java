package io.whittle.proxy.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadTest {
  private static final int CLIENTS = 6;
  private static final int FILES = 80;
  private static final int FILE_BYTES = 40_000;

  @TempDir Path folder;
  @AutoClose private final ScriptedOrigin origin = ScriptedOrigin.start();
  private Whittle whittle;

  @Test
  void switchingPolicyAndHalvingTheCacheUnderLoadFailsNoRequest() throws Exception {
    for (int i = 0; i < FILES; i++) {
      origin.route("/" + i, Reply.ok("application/zip", Samples.noise(i, FILE_BYTES)).maxAge(600));
      origin.route("/" + i + ".jpg", Reply.ok("image/jpeg", Samples.photo(i, 96, 64)).maxAge(600));
    }
    start("cache: {size: 4MB, policy: acc}");
    AtomicInteger answered = new AtomicInteger();
    AtomicBoolean going = new AtomicBoolean(true);
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    List<CompletableFuture<Void>> clients =
        IntStream.range(0, CLIENTS)
            .mapToObj(
                seed -> CompletableFuture.runAsync(() -> browse(seed, going, answered), threads))
            .toList();
    BooleanSupplier broken = () -> clients.stream().anyMatch(CompletableFuture::isDone);
    try {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> broken.getAsBoolean() || usedBytes() > 3 << 20);
      assertThat(reload("cache: {size: 2MB, policy: amtrac}").text())
          .contains("Applied cache.size, cache.policy.");
      int enough = answered.get() + 300;
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> broken.getAsBoolean() || answered.get() > enough);
    } finally {
      going.set(false);
      threads.shutdown();
    }
    clients.forEach(CompletableFuture::join);
    assertThat(usedBytes()).isBetween(1L, 2L << 20);
  }

  @Test
  void rulesAndAccessListsChangeOnAnOpenConnectionAndABadFileChangesNothing() throws IOException {
    origin.route("/", Reply.ok("hello").maxAge(60));
    start("{}");
    try (RawClient client = RawClient.connect(whittle.proxyAddress())) {
      Received partly = reload("{rules: [{hosts: '*', action: bypass}], workers: {count: 2}}");
      assertThat(partly.text()).contains("Applied rules. A restart is needed for workers.count.");
      assertThat(client.get(origin.url("/")).result("outcome")).isEqualTo("pass");

      Received refused = reload("cache: {szie: 1GB}");
      assertThat(refused.status()).isEqualTo(422);
      assertThat(refused.text()).contains("did you mean cache.size?", "old settings stay");
      assertThat(reload("access: {htpasswd: missing}").status()).isEqualTo(422);
      assertThat(client.get(origin.url("/")).result("outcome")).isEqualTo("pass");

      reload("access: {clients: [192.0.2.1]}");
      assertThat(client.get(origin.url("/")).status()).isEqualTo(403);
    }
  }

  @AfterEach
  void stop() {
    whittle.close();
  }

  /** Stays on one connection, so a dropped one fails the test. */
  private void browse(int seed, AtomicBoolean going, AtomicInteger answered) {
    Random random = new Random(seed);
    try (RawClient client = RawClient.connect(whittle.proxyAddress())) {
      while (going.get()) {
        int file = random.nextInt(FILES);
        assertThat(client.get(origin.url("/" + file)).body())
            .isEqualTo(Samples.noise(file, FILE_BYTES));
        Received picture =
            client.get(origin.url("/" + file % 8 + ".jpg"), "Whittle-Profile", "saver");
        assertThat(picture.status()).isEqualTo(200);
        assertThat(picture.complete()).isTrue();
        assertThat(picture.body()).startsWith(0xff, 0xd8).endsWith(0xff, 0xd9);
        answered.addAndGet(2);
      }
    }
  }

  private long usedBytes() {
    return whittle.store().totals().join().usedBytes();
  }

  private void start(String yaml) throws IOException {
    Path file = write(yaml);
    whittle = Whittle.start(() -> SettingsFile.load(file, Map.of()), InstantSource.system());
  }

  private Received reload(String yaml) throws IOException {
    write(yaml);
    try (RawClient admin = RawClient.connect(whittle.adminAddress())) {
      return admin.request("POST", "/api/reload", new byte[0], "Content-Type", "application/json");
    }
  }

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("whittle.yaml"), RunningProxy.config(folder, yaml));
  }
}
