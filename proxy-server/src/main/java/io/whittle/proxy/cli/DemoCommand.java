package io.whittle.proxy.cli;

import io.whittle.proxy.demo.Demo;
import io.whittle.proxy.demo.DemoMedia;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Runs a proxy with a built-in origin, and prints what each profile saves.")
final class DemoCommand implements Callable<Integer> {
  @Option(
      names = "--dir",
      paramLabel = "MEDIA",
      description =
          "Serve the first 50 media files in this folder, in place of generated pictures.")
  private @Nullable Path folder;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    if (folder == null) {
      open().show(out);
    } else {
      if (!Files.isDirectory(folder)) {
        throw CommandFailure.badInput(folder + ": no such folder");
      }
      Path real = folder.toRealPath();
      List<Path> media = DemoMedia.find(real);
      if (media.isEmpty()) {
        throw CommandFailure.badInput(folder + ": no picture, video or sound file is in it");
      }
      open().show(real, media, out);
    }
    out.println("Press Ctrl-C to stop. The cache is temporary.");
    out.flush();
    new CountDownLatch(1).await();
    return 0;
  }

  /** The demonstration lasts as long as the process. */
  private static Demo open() throws IOException {
    System.setProperty("java.awt.headless", "true");
    Demo demo = new Demo();
    Runtime.getRuntime().addShutdownHook(new Thread(demo::close, "whittle-demo-stop"));
    return demo;
  }
}
