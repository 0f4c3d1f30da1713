package io.whittle.proxy.cli;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.device.Devices;
import io.whittle.proxy.message.Request;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Sniffer;
import io.whittle.transcoder.pool.WorkerPool;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "transcode",
    description = {
      "Adapts one picture, video, sound file or playlist as the proxy would.",
      "Where the proxy would send the original, OUT is a copy of it, and the reason is printed."
    })
@SuppressWarnings("NullAway.Init") // Set by picocli.
final class TranscodeCommand implements Callable<Integer> {
  /** These say nothing of the file, so a copy of it is not what the proxy would go on sending. */
  private static final Set<Reason> FAILURES = Set.of(Reason.WORKER_FAILED, Reason.DISK_FAILED);

  @Mixin private final ConfigOption config = new ConfigOption();

  @Parameters(paramLabel = "IN", description = "The file to adapt.")
  private Path input;

  @Option(names = "--profile", required = true, paramLabel = "NAME", description = "Such as phone.")
  private String profile;

  @Option(
      names = "--accept",
      paramLabel = "TYPES",
      defaultValue = "image/avif,image/webp,*/*",
      description = "The client's Accept header. Default: ${DEFAULT-VALUE}")
  private String accept;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The file to write. Its name does not choose the format.")
  private Path output;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Settings settings = config.load();
    checkFiles();
    Version target = device(settings).wants(kind());
    // The output appears whole or not at all.
    Path draft = output.resolveSibling("." + output.getFileName() + "." + UUID.randomUUID());
    try {
      String summary = make(settings, target, draft);
      Files.move(draft, output, StandardCopyOption.ATOMIC_MOVE);
      spec.commandLine().getOut().println(output + ": " + summary);
      return 0;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private void checkFiles() throws IOException {
    if (!Files.isRegularFile(input)) {
      throw CommandFailure.badInput(
          input + (Files.exists(input) ? ": not a file" : ": no such file"));
    }
    Path folder = output.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw CommandFailure.badInput(folder + ": no such folder");
    }
    if (Files.exists(output) && (!Files.isRegularFile(output) || Files.isSameFile(input, output))) {
      throw CommandFailure.badInput(
          output + ": the output must be a plain file, and not the input");
    }
  }

  private Device device(Settings settings) {
    String name = profile.toLowerCase(Locale.ROOT);
    if (!settings.profiles().containsKey(name)) {
      throw CommandFailure.badInput(
          "no profile is named \"" + profile + "\"; there are " + settings.profiles().keySet());
    }
    Request request =
        new Request(
            "GET",
            Url.of(false, "transcode.invalid", 80, "/"),
            Fields.of("Whittle-Profile", name, "Accept", accept),
            "1.1",
            Request.Route.FORWARD,
            InetAddress.getLoopbackAddress(),
            null);
    return new Devices(settings).identify(request);
  }

  private MediaKind kind() throws IOException {
    try (InputStream in = Files.newInputStream(input)) {
      return Sniffer.sniff(in.readNBytes(Sniffer.BYTES_NEEDED));
    }
  }

  private String make(Settings settings, Version target, Path draft) throws IOException {
    if (target.equals(Version.ORIGINAL)) {
      return copy(
          draft,
          kind() == MediaKind.OTHER
              ? Reason.UNSUPPORTED.token()
              : "nothing to adapt for this client");
    }
    long bytes = Files.size(input);
    Job job =
        new Job(input, "", null, target, null, bytes, draft, Job.Urgency.CLIENT_WAITING, null);
    Result result;
    try (WorkerPool pool = WorkerPool.onDemand(settings.workers(), settings.limits())) {
      result = pool.submit(job).join();
    }
    if (result instanceof Result.Declined declined) {
      if (FAILURES.contains(declined.reason())) {
        throw new CommandFailure(input + ": " + declined.detail());
      }
      return copy(draft, declined.reason().token() + ": " + declined.detail());
    }
    return describe((Result.Done) result, bytes, Files.size(draft));
  }

  private String copy(Path draft, String why) throws IOException {
    Files.copy(input, draft);
    return "a copy of the original (" + why + ")";
  }

  private static String describe(Result.Done done, long before, long after) {
    return String.format(
        Locale.ROOT,
        "%s (%s), %,d bytes from %,d, %.0f%% saved",
        done.rendition().label(),
        done.rendition().contentType(),
        after,
        before,
        100.0 * (before - after) / before);
  }
}
