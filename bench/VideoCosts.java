import io.whittle.config.VideoVersion;
import io.whittle.config.file.SettingsFile;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.task.CpuTimer;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Task;
import io.whittle.transcoder.video.VideoAdapter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the video adapter as a worker does. Each time is the least CPU of alternating rounds. */
public final class VideoCosts {
  private static final int ROUNDS = 2;
  private static final VideoVersion SAVER = new VideoVersion(360, 48, false);
  private static final VideoVersion SLIDES = new VideoVersion(240, 32, true);
  private static final MediaLimits LIMITS = MediaLimits.of(SettingsFile.parse("").limits());

  private record Run(Output output, double millis, long bytes) {}

  public static void main(String[] arguments) throws IOException {
    Path made = Files.createTempFile("whittle-bench", ".mp4");
    try (Stream<Path> clips = Files.list(Path.of(arguments[0]))) {
      for (Path clip : clips.sorted().toList()) {
        measure(clip, SAVER, made);
        measure(clip, SLIDES, made);
      }
    } finally {
      Files.delete(made);
    }
  }

  private static void measure(Path clip, VideoVersion target, Path made) throws IOException {
    double full = Double.MAX_VALUE;
    double spared = Double.MAX_VALUE;
    double command = Double.MAX_VALUE;
    String sizes = "";
    for (int round = 0; round < ROUNDS; round++) {
      Run first = adapt(clip, target, null, made);
      String analysis = first.output().analysis();
      Run second = adapt(clip, target, analysis, made);
      check(Math.abs(second.bytes() - first.bytes()) < first.bytes() / 20, "the results differ");
      full = Math.min(full, first.millis());
      spared = Math.min(spared, second.millis());
      sizes = "α %.5f".formatted((double) analysis.length() / first.bytes());
      if (!target.keyframes()) {
        command = Math.min(command, ffmpeg(clip, second, made));
      }
    }
    System.out.printf(
        "%-20s %-20s %s  β %.2f (%.0f of %.0f ms)%s%n",
        clip.getFileName(),
        target.key(),
        sizes,
        spared / full,
        spared,
        full,
        target.keyframes()
            ? ""
            : "  %.2f times ffmpeg's %.0f ms".formatted(spared / command, command));
  }

  private static Run adapt(Path clip, VideoVersion target, String analysis, Path made)
      throws IOException {
    Task task = new Task(clip, null, analysis, Files.size(clip), made, false, null, LIMITS);
    CpuTimer timer = new CpuTimer();
    Output output = new VideoAdapter().adapt(target, task);
    return new Run(output, timer.millis(), Files.size(made));
  }

  /** The CPU that ffmpeg reports, without its start, for the settings that the file shows. */
  private static double ffmpeg(Path clip, Run like, Path made) throws IOException {
    String x264 = Files.readString(made, StandardCharsets.ISO_8859_1);
    String sound =
        run(words(
                "ffprobe -v error -select_streams a -of csv=p=0 -show_entries stream=sample_rate,channels",
                made))
            .strip();
    String options =
        "-filter_threads 1 -threads %s -vsync vfr -vf scale=%d:%d:flags=bicubic,format=yuv420p -c:v libx264 -preset veryfast -crf %s -maxrate %sk -bufsize %sk -g %s -movflags +faststart"
            .formatted(
                find(x264, " threads="),
                like.output().rendition().width(),
                like.output().rendition().height(),
                find(x264, " crf="),
                find(x264, "vbv_maxrate="),
                find(x264, "vbv_bufsize="),
                find(x264, " keyint="));
    if (!sound.isEmpty()) {
      String[] rateAndChannels = sound.split(",");
      options +=
          " -c:a aac -b:a %dk -ar %s -ac %s"
              .formatted(
                  like.output().rendition().soundKbps(), rateAndChannels[0], rateAndChannels[1]);
    }
    String input = "ffmpeg -nostdin -y -benchmark -threads " + find(x264, " threads=") + " -i";
    String log =
        run(Stream.concat(words(input, clip).stream(), words(options, made).stream()).toList());
    check(
        Math.abs(Files.size(made) - like.bytes()) < like.bytes() / 10,
        "ffmpeg made something else");
    return 1000
        * (Double.parseDouble(find(log, "utime=")) + Double.parseDouble(find(log, "stime=")));
  }

  private static List<String> words(String text, Path file) {
    return Stream.concat(Stream.of(text.split(" ")), Stream.of(file.toString())).toList();
  }

  private static String run(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    check(process.onExit().join().exitValue() == 0, printed);
    return printed;
  }

  private static String find(String text, String label) {
    Matcher number = Pattern.compile(label + "([0-9.]+)").matcher(text);
    check(number.find(), "no " + label);
    return number.group(1);
  }

  private static void check(boolean condition, String message) {
    if (!condition) {
      throw new IllegalStateException("check failed: " + message);
    }
  }
}
