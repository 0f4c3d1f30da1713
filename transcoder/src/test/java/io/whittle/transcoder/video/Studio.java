package io.whittle.transcoder.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import io.whittle.config.file.SettingsFile;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Task;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Makes clips and inspects results with the system's ffmpeg, which is not Whittle's. */
final class Studio {
  static final MediaLimits LIMITS = MediaLimits.of(SettingsFile.parse("").limits());

  private final Path folder;
  private int outputs;

  /** A finished job. */
  record Made(Path file, Output output) {}

  Studio(Path folder) {
    this.folder = folder;
    boolean installed =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory, "ffmpeg")));
    assumeTrue(installed || "true".equals(System.getenv("CI")), "ffmpeg is not installed");
  }

  /** Runs ffmpeg with these space-separated arguments, which may name earlier clips. */
  Path clip(String name, String arguments) {
    run("ffmpeg -v error -y " + arguments + " " + name);
    return folder.resolve(name);
  }

  Task task(Path input, String analysis, Job.Progress progress) {
    Path output = folder.resolve("output" + outputs++);
    return new Task(
        input, null, analysis, input.toFile().length(), output, false, progress, LIMITS);
  }

  <V extends Version> Made adapt(Adapter<V> adapter, V target, Task task) {
    try {
      Output output = adapter.adapt(target, task);
      assertThat(
              run(
                  "ffmpeg -v error -i "
                      + task.output()
                      + " -vsync passthrough -enc_time_base -1 -f null -"))
          .isEmpty();
      return new Made(task.output(), output);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  Made video(Path input, VideoVersion target) {
    return adapt(new VideoAdapter(), target, task(input, null, null));
  }

  /** The values of ffprobe entries such as {@code stream=width,height}, joined by commas. */
  String show(Path file, String entries) {
    return run("ffprobe -v error -of default=nw=1:nk=1 -show_entries " + entries + " " + file)
        .strip()
        .replace('\n', ',');
  }

  double seconds(Path file) {
    return Double.parseDouble(show(file, "format=duration"));
  }

  /** The numbers that filters log after a label such as {@code black_end:}. */
  List<Double> measure(String arguments, String label) {
    return Pattern.compile(label + " ?([0-9.]+)")
        .matcher(run("ffmpeg -nostats " + arguments + " -f null -"))
        .results()
        .map(found -> Double.valueOf(found.group(1)))
        .toList();
  }

  private String run(String command) {
    try {
      Process process =
          new ProcessBuilder(command.split(" +"))
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      process.getOutputStream().close();
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as("%s: %s", command, printed).isZero();
      return printed;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
