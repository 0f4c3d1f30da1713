package io.whittle.transcoder.pool;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Job.Urgency;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.picture.PictureFiles;
import io.whittle.transcoder.picture.Pictures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** Makes jobs, and the files behind them, in one folder. */
record Jobs(Path folder) {
  static final Version PICTURE = Version.parse("picture-w100-s960-jpw-keep").orElseThrow();

  static WorkerPool pool(String yaml) {
    Settings settings = SettingsFile.parse(yaml, Map.of("WHITTLE_WORKERS_KEEP_WARM", "false"));
    return WorkerPool.start(settings.workers(), settings.limits());
  }

  Job photo() throws IOException {
    return of(PictureFiles.file("jpeg", Pictures.photo(300, 200)), "", PICTURE);
  }

  Job of(byte[] input, String coding, Version target) throws IOException {
    Path file = Files.write(fresh(), input);
    return new Job(
        file, coding, null, target, null, input.length, fresh(), Urgency.CLIENT_WAITING, null);
  }

  /** A job that never ends, since its input is a pipe that nobody writes to. */
  Job endless(Version target, Urgency urgency) throws IOException, InterruptedException {
    Path pipe = fresh();
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    return new Job(pipe, "gzip", null, target, null, 1000, fresh(), urgency, null);
  }

  static Reason reason(CompletableFuture<Result> result) {
    assertThat(result.join()).isInstanceOf(Result.Declined.class);
    return ((Result.Declined) result.join()).reason();
  }

  static Result.Done done(CompletableFuture<Result> result) {
    assertThat(result.join()).isInstanceOf(Result.Done.class);
    return (Result.Done) result.join();
  }

  private Path fresh() {
    return folder.resolve(UUID.randomUUID().toString());
  }
}
