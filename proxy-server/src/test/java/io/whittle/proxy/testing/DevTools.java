package io.whittle.proxy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** A connection that speaks Chromium's DevTools protocol. */
final class DevTools implements WebSocket.Listener {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE_SECONDS = 100;

  private final Map<String, CompletableFuture<JsonNode>> awaited = new ConcurrentHashMap<>();
  private final StringBuilder partial = new StringBuilder();
  private WebSocket socket;
  private int lastId;

  static DevTools connect(URI address) {
    DevTools tools = new DevTools();
    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    tools.socket = client.newWebSocketBuilder().buildAsync(address, tools).join();
    return tools;
  }

  /** Calls a method of a page's session, or of the browser if that is null. */
  JsonNode call(String session, String method, Map<String, ?> parameters) {
    Map<String, Object> message = new HashMap<>(Map.of("method", method, "params", parameters));
    message.put("id", ++lastId);
    if (session != null) {
      message.put("sessionId", session);
    }
    CompletableFuture<JsonNode> pending = expect(Integer.toString(lastId));
    socket.sendText(JSON.valueToTree(message).toString(), true).join();
    JsonNode answer = pending.join();
    assertThat(answer.has("error")).as("%s: %s", method, answer).isFalse();
    return answer.path("result");
  }

  /** The next event of this name. */
  CompletableFuture<JsonNode> expect(String name) {
    CompletableFuture<JsonNode> pending = new CompletableFuture<>();
    awaited.put(name, pending);
    return pending.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      try {
        JsonNode message = JSON.readTree(partial.toString());
        String name = message.path(message.has("id") ? "id" : "method").asText();
        Optional.ofNullable(awaited.remove(name)).ifPresent(pending -> pending.complete(message));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable cause) {
    awaited.values().forEach(pending -> pending.completeExceptionally(cause));
  }

  void close() {
    socket.abort();
  }
}
