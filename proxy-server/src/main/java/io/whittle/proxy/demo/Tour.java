package io.whittle.proxy.demo;

import io.whittle.config.Profile;
import io.whittle.config.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** Asks a proxy for each file under each profile, and prints what came back. */
final class Tour {
  static final String ACCEPT = "image/avif,image/webp,*/*";

  private static final String ROW = "  %-9s %11s %6s  %-14s %-14s %s%n";
  private static final Pattern MEMBER = Pattern.compile("([a-z-]+)=\"?([^\",]*)");

  /** Video and sound are made in the background, so the tour asks again for a while. */
  private static final Set<String> NOT_YET =
      Set.of(Reason.PREPARING.token(), Reason.LATE.token(), Reason.UNPOPULAR.token());

  private static final Duration PATIENCE_PER_FILE = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final HttpClient client;
  private final Collection<String> profiles;
  private final PrintWriter out;
  private final Map<String, Long> totals = new LinkedHashMap<>();

  /** What one request got; {@code result} holds the members of Whittle-Result. */
  private record Answer(long bytes, Map<String, String> result) {
    String get(String member) {
      return result.getOrDefault(member, "");
    }
  }

  /** The first profile must be the one that leaves everything untouched. */
  Tour(InetSocketAddress proxy, Collection<String> profiles, PrintWriter out) {
    this.profiles = profiles;
    this.out = out;
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(ProxySelector.of(proxy))
            .build();
  }

  void run(List<URI> urls) throws IOException, InterruptedException {
    out.printf(ROW, "profile", "bytes", "saved", "first request", "repeat", "version");
    for (URI url : urls) {
      visit(url);
    }
    out.printf("%nAll together%n");
    long whole = totals.getOrDefault(Profile.ORIGINAL, 0L);
    totals.forEach(
        (profile, bytes) ->
            out.printf("  %-9s %11s %6s%n", profile, count(bytes), saving(bytes, whole)));
  }

  private void visit(URI url) throws IOException, InterruptedException {
    out.println(url.getRawPath().substring(1));
    long giveUpNanos = System.nanoTime() + PATIENCE_PER_FILE.toNanos();
    long whole = 0;
    for (String profile : profiles) {
      Answer first = get(url, profile);
      Answer repeat = get(url, profile);
      while (NOT_YET.contains(repeat.get("reason")) && System.nanoTime() - giveUpNanos < 0) {
        Thread.sleep(PAUSE.toMillis());
        repeat = get(url, profile);
      }
      whole = profile.equals(Profile.ORIGINAL) ? repeat.bytes() : whole;
      totals.merge(profile, repeat.bytes(), Long::sum);
      String reason = repeat.get("reason").isEmpty() ? "" : " (" + repeat.get("reason") + ")";
      out.printf(
          ROW,
          profile,
          count(repeat.bytes()),
          saving(repeat.bytes(), whole),
          first.get("outcome"),
          repeat.get("outcome"),
          repeat.get("version") + reason);
      out.flush();
    }
  }

  private Answer get(URI url, String profile) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .header("Whittle-Profile", profile)
            .header("Accept", ACCEPT)
            // Otherwise a repeat counts as the same playback, and keeps the version it began with.
            .header("X-Playback-Session-Id", UUID.randomUUID().toString())
            .build();
    HttpResponse<InputStream> response =
        client.send(request, HttpResponse.BodyHandlers.ofInputStream());
    try (InputStream body = response.body()) {
      if (response.statusCode() != 200) {
        throw new IOException(url + " gave status " + response.statusCode());
      }
      Map<String, String> result = new HashMap<>();
      MEMBER
          .matcher(response.headers().firstValue("Whittle-Result").orElse(""))
          .results()
          .forEach(member -> result.put(member.group(1), member.group(2)));
      return new Answer(body.transferTo(OutputStream.nullOutputStream()), result);
    }
  }

  private static String count(long bytes) {
    return String.format(Locale.ROOT, "%,d", bytes);
  }

  private static String saving(long bytes, long whole) {
    return (whole - bytes) * 100 / Math.max(1, whole) + "%";
  }
}
