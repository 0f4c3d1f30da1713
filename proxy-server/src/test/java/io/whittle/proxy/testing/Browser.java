package io.whittle.proxy.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Headless Chromium with one page. It can look up no name but those under {@code .test}, which lead
 * to loopback, and with a proxy it sends everything there, requests for loopback included.
 */
public final class Browser implements AutoCloseable {
  public static final String ANDROID_PHONE =
      "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko)"
          + " Chrome/140.0.0.0 Mobile Safari/537.36";

  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--disable-extensions",
          "--disable-dev-shm-usage",
          "--disable-features=HttpsUpgrades,MediaRouter,OptimizationHints,Translate",
          "--autoplay-policy=no-user-gesture-required",
          "--mute-audio",
          "--hide-scrollbars",
          "--force-color-profile=srgb",
          "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
          "--remote-debugging-port=0");

  private final Path home;
  private final Process process;
  private DevTools tools;
  private String session;

  private Browser(Path home, Process process) {
    this.home = home;
    this.process = process;
  }

  public static Browser direct() {
    return start(List.of("--no-proxy-server"), null);
  }

  public static Browser through(InetSocketAddress proxy) {
    return through(proxy, null);
  }

  /** Installs the CA as its owner would, so that certificates are verified in full. */
  public static Browser through(InetSocketAddress proxy, Path caPem) {
    return through("http://127.0.0.1:" + proxy.getPort(), caPem);
  }

  public static Browser through(String proxyUrl, Path caPem) {
    return start(List.of("--proxy-server=" + proxyUrl, "--proxy-bypass-list=<-loopback>"), caPem);
  }

  private static Browser start(List<String> routing, Path caPem) {
    List<String> command = new ArrayList<>(FLAGS);
    command.add(0, Programs.require("chromium", "chromium-browser", "google-chrome").toString());
    command.addAll(routing);
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    try {
      Path home = Files.createTempDirectory("whittle-browser");
      if (caPem != null) {
        trust(home, caPem);
      }
      command.addAll(List.of("--user-data-dir=" + home.resolve("profile"), "about:blank"));
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().put("HOME", home.toString());
      return new Browser(home, builder.redirectOutput(home.resolve("log").toFile()).start())
          .attach();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void trust(Path home, Path caPem) throws IOException {
    String store = "sql:" + Files.createDirectories(home.resolve(".pki/nssdb"));
    Programs.run("certutil", "-d", store, "-N", "--empty-password");
    Programs.run("certutil", "-d", store, "-A", "-t", "C,,", "-n", "ca", "-i", caPem.toString());
  }

  private Browser attach() throws IOException {
    Path portFile = home.resolve("profile/DevToolsActivePort");
    try {
      await()
          .atMost(Duration.ofSeconds(90))
          .failFast(
              () ->
                  assertThat(process.isAlive()).as(Files.readString(home.resolve("log"))).isTrue())
          .until(() -> Files.exists(portFile) && Files.readAllLines(portFile).size() == 2);
      tools =
          DevTools.connect(
              URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(portFile))));
      JsonNode page = tools.call(null, "Target.createTarget", Map.of("url", "about:blank"));
      Map<String, ?> target = Map.of("targetId", page.get("targetId"), "flatten", true);
      session = tools.call(null, "Target.attachToTarget", target).get("sessionId").asText();
      call("Page.enable", Map.of());
      return this;
    } catch (IOException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  public Browser userAgent(String userAgent) {
    call("Emulation.setUserAgentOverride", Map.of("userAgent", userAgent));
    return this;
  }

  /** Sizes are in CSS pixels. */
  public Browser screen(int width, int height, double pixelRatio) {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", pixelRatio, "mobile", false));
    return this;
  }

  /** Loads a page, and waits for its load event. */
  public Browser open(String url) {
    CompletableFuture<JsonNode> loaded = tools.expect("Page.loadEventFired");
    JsonNode navigation = call("Page.navigate", Map.of("url", url));
    assertThat(navigation.path("errorText").asText()).as("loading %s", url).isEmpty();
    loaded.join();
    return this;
  }

  /** The value of a JavaScript expression in the page, awaited if it is a promise. */
  public JsonNode run(String expression) {
    JsonNode outcome =
        call(
            "Runtime.evaluate",
            Map.of("expression", expression, "awaitPromise", true, "returnByValue", true));
    assertThat(outcome.has("exceptionDetails")).as("the script threw: %s", outcome).isFalse();
    return outcome.path("result").path("value");
  }

  /** A PNG of what is on the screen. */
  public byte[] screenshot() {
    return Base64.getDecoder()
        .decode(call("Page.captureScreenshot", Map.of()).get("data").asText());
  }

  /** Any other method of the DevTools protocol, on the page. */
  public JsonNode call(String method, Map<String, ?> parameters) {
    return tools.call(session, method, parameters);
  }

  @Override
  public void close() {
    if (tools != null) {
      tools.close();
    }
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
    await().ignoreExceptions().pollDelay(Duration.ZERO).until(this::deleteHome);
  }

  private boolean deleteHome() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    }
    return Files.notExists(home);
  }
}
