package io.whittle.proxy.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.cache.http.Url;
import io.whittle.config.AdminSettings;
import io.whittle.config.value.Addresses;
import io.whittle.config.value.HostPort;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "purge",
    description = "Drops a URL and all its versions from the proxy that runs at admin.listen.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PurgeCommand implements Callable<Integer> {
  private final ObjectMapper json = new ObjectMapper();

  @Mixin private final ConfigOption config = new ConfigOption();
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "URL", description = "A whole http:// or https:// URL.")
  private String url;

  @Option(names = "--prefix", description = "Drop every URL that starts with this one.")
  private boolean prefix;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (Url.parse(url).isEmpty()) {
      throw CommandFailure.badInput("\"" + url + "\" is not a whole http:// or https:// URL");
    }
    long purged = send(config.load().admin()).path("purged").asLong();
    spec.commandLine().getOut().printf("Purged %d resource%s.%n", purged, purged == 1 ? "" : "s");
    return 0;
  }

  private JsonNode send(AdminSettings admin) throws IOException, InterruptedException {
    HostPort address = reachable(admin.listen());
    String order = json.writeValueAsString(Map.of("url", url, "prefix", prefix));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://" + address + "/api/purge"))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(Duration.ofMinutes(2))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(order));
    if (admin.token() != null) {
      request.header("Authorization", "Bearer " + admin.token());
    }
    try {
      HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
      var response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      JsonNode answer = json.readTree(response.body());
      if (response.statusCode() != 200) {
        throw new CommandFailure("the purge was refused: " + answer.path("error").asText());
      }
      return answer;
    } catch (JsonProcessingException foreign) {
      throw new CommandFailure("what answers at " + address + " (admin.listen) is not Whittle");
    } catch (IOException unreachable) {
      throw new CommandFailure(
          "no answer from " + address + " (admin.listen); is Whittle running with this config?");
    }
  }

  /** A listener on all interfaces is reached on loopback. */
  private static HostPort reachable(HostPort listen) {
    boolean everywhere =
        Addresses.literal(listen.host()).filter(InetAddress::isAnyLocalAddress).isPresent();
    return everywhere ? new HostPort("127.0.0.1", listen.port()) : listen;
  }
}
