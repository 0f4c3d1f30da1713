package io.whittle.transcoder.pool;

import static io.whittle.transcoder.pool.Jobs.done;
import static io.whittle.transcoder.pool.Jobs.reason;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.TextVersion;
import io.whittle.config.VideoVersion;
import io.whittle.config.file.SettingsFile;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Job.Urgency;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.picture.PictureFiles;
import io.whittle.transcoder.worker.Order;
import io.whittle.transcoder.worker.WorkerReply;
import java.awt.image.BufferedImage;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupervisionTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Jobs jobs;

  @BeforeEach
  void makeJobsIn(@TempDir Path folder) {
    jobs = new Jobs(folder);
  }

  @Test
  void aKilledWorkerCostsOneJobAndASpentOneNone() throws Exception {
    try (WorkerPool pool = Jobs.pool("workers: {count: 1, jobs: 2}")) {
      Job doomed = jobs.endless(Jobs.PICTURE, Urgency.CLIENT_WAITING);
      Files.writeString(doomed.output(), "half a picture");
      CompletableFuture<Result> result = pool.submit(doomed);
      await().atMost(PATIENCE).until(() -> !pool.busyPids().isEmpty());

      ProcessHandle.of(pool.busyPids().get(0)).orElseThrow().destroyForcibly();

      assertThat(reason(result)).isEqualTo(Reason.WORKER_FAILED);
      assertThat(doomed.output()).doesNotExist();
      done(pool.submit(jobs.photo()));
      List<Long> second = pool.pids();
      done(pool.submit(jobs.photo()));
      done(pool.submit(jobs.photo()));
      assertThat(pool.pids()).hasSize(1).isNotEqualTo(second);
      assertThat(pool.load().restarts()).isOne();
    }
  }

  @Test
  void aJobEndsAtItsDeadline() throws Exception {
    try (WorkerPool pool = Jobs.pool("workers: {count: 1, deadline: 300ms}")) {
      Result result = pool.submit(jobs.endless(TextVersion.GZIP, Urgency.CLIENT_WAITING)).join();

      assertThat(result.toString()).contains("WORKER_FAILED", "deadline of 300 ms");
    }
  }

  @Test
  void theMemoryCapCountsNativeMemory() throws Exception {
    byte[] vast =
        PictureFiles.file("png", new BufferedImage(4990, 4990, BufferedImage.TYPE_BYTE_BINARY));
    try (WorkerPool pool = Jobs.pool("workers: {count: 1, memory: 150MB}")) {
      Result result = pool.submit(jobs.of(vast, "", Jobs.PICTURE)).join();

      assertThat(result.toString()).contains("WORKER_FAILED", "memory cap of 150 MB");
    }
  }

  @Test
  void picturesAndTextPassOtherWorkAndClosingEndsIt() throws Exception {
    List<CompletableFuture<Result>> stuck = new ArrayList<>();
    List<Long> pids;
    try (WorkerPool pool = Jobs.pool("workers: {count: 1}")) {
      stuck.add(pool.submit(jobs.endless(new VideoVersion(360, 48, false), Urgency.BACKGROUND)));
      done(pool.submit(jobs.photo()));
      stuck.add(pool.submit(jobs.endless(Jobs.PICTURE, Urgency.CLIENT_WAITING)));
      stuck.add(pool.submit(jobs.photo()));
      done(pool.submit(jobs.of(new byte[1000], "", TextVersion.GZIP)));

      assertThat(stuck).noneMatch(CompletableFuture::isDone);
      pids = pool.pids();
    }

    assertThat(stuck).allMatch(result -> result.join() instanceof Result.Declined);
    assertThat(pids).hasSize(3).allMatch(pid -> ProcessHandle.of(pid).isEmpty());
  }

  @Test
  void aWorkerEndsInMidJobWhenItsParentHasGone() throws Exception {
    Allowance allowance = new Allowance(PATIENCE, 256 << 20, 1);
    Process worker = WorkerCommand.of(new LaneRules("text", 1, false, 0, 1, allowance)).start();
    try {
      assertThat(WorkerReply.readFrom(new DataInputStream(worker.getInputStream())))
          .isEqualTo(new WorkerReply.Ready());
      Job job = jobs.endless(TextVersion.GZIP, Urgency.CLIENT_WAITING);
      try (DataOutputStream orders = new DataOutputStream(worker.getOutputStream())) {
        new Order(job, false, MediaLimits.of(SettingsFile.parse("").limits())).writeTo(orders);
      }

      assertThat(worker.onExit()).succeedsWithin(PATIENCE);
      assertThat(worker.getErrorStream()).as("warnings").isEmpty();
    } finally {
      worker.destroyForcibly();
    }
  }

  @Test
  void theWorkersThatAClientWouldNoticeStartingStandReady() {
    Settings settings = SettingsFile.parse("workers: {count: 1}");

    try (WorkerPool warm = WorkerPool.start(settings.workers(), settings.limits())) {
      // One each for pictures, streams and text, with no job asked for.
      await()
          .atMost(Duration.ofSeconds(60))
          .untilAsserted(() -> assertThat(warm.pids()).hasSize(3));
    }
  }
}
