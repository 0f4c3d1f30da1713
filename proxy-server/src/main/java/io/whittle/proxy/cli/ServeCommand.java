package io.whittle.proxy.cli;

import io.whittle.config.Settings;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.app.Whittle;
import io.whittle.proxy.observe.ServerLog;
import java.io.IOException;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description = "Runs the proxy. SIGHUP reloads the config, and SIGTERM stops it gracefully.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private final ConfigOption config = new ConfigOption();

  @Override
  public Integer call() throws IOException {
    Logger log = LoggerFactory.getLogger(ServeCommand.class);
    CompletableFuture<Void> stop = new CompletableFuture<>();
    CompletableFuture<Whittle> started = new CompletableFuture<>();
    Signals.on("TERM", () -> stop.complete(null));
    Signals.on("INT", () -> stop.complete(null));
    // A reload that is refused has logged its reason, and the failed future is of no more use.
    Signals.on("HUP", () -> started.thenAccept(Whittle::reloadConfig));
    ServerLog.setLevel(config.load().log().level());
    try (Whittle whittle = Whittle.start(config::load, InstantSource.system())) {
      started.complete(whittle);
      announce(whittle, log);
      stop.join();
      log.info("Stopping");
    }
    log.info("Stopped");
    return 0;
  }

  private static void announce(Whittle whittle, Logger log) {
    Settings settings = whittle.settings();
    log.info("Cache of up to {} in {}", settings.cache().size(), settings.cache().dir());
    log.info("Proxy on {}", HostPort.of(whittle.proxyAddress()));
    for (int i = 0; i < settings.sites().size(); i++) {
      HostPort address = HostPort.of(whittle.siteAddresses().get(i));
      log.info("Site {} on {}", settings.sites().get(i).origin().getHost(), address);
    }
    log.info("Dashboard on http://{}/", HostPort.of(whittle.adminAddress()));
  }
}
