package io.whittle.proxy.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.sun.net.httpserver.HttpExchange;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Objects;

/** One request to the admin port, and the ways to answer it. */
final class Call {
  private static final int MOST_BODY_BYTES = 64 << 10;
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
          + " img-src 'self' blob:; media-src blob:; base-uri 'none'; form-action 'none';"
          + " frame-ancestors 'none'";
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private final HttpExchange exchange;

  Call(HttpExchange exchange) {
    this.exchange = exchange;
    setHeader("Cache-Control", "no-store");
    setHeader("X-Content-Type-Options", "nosniff");
    setHeader("Cross-Origin-Resource-Policy", "same-origin");
    setHeader("Content-Security-Policy", POLICY);
  }

  String method() {
    return exchange.getRequestMethod();
  }

  String path() {
    return String.valueOf(exchange.getRequestURI().getRawPath());
  }

  /** Empty when the request has no such field. */
  String header(String name) {
    return Objects.toString(exchange.getRequestHeaders().getFirst(name), "");
  }

  /** Empty when the query has no such parameter. */
  String parameter(String name) {
    String query = Objects.toString(exchange.getRequestURI().getRawQuery(), "");
    return Arrays.stream(query.split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse("");
  }

  JsonNode body() throws IOException {
    byte[] bytes = exchange.getRequestBody().readNBytes(MOST_BODY_BYTES + 1);
    if (bytes.length > MOST_BODY_BYTES) {
      throw new ApiError(413, "the body is larger than 64KB");
    }
    try {
      return JSON.readTree(bytes);
    } catch (JsonProcessingException malformed) {
      throw new ApiError(400, "the body is not JSON: " + malformed.getOriginalMessage());
    }
  }

  void setHeader(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
  }

  void text(int status, String line) throws IOException {
    send(status, "text/plain; charset=utf-8", line + "\n");
  }

  void json(int status, Object value) throws IOException {
    send(status, "application/json", JSON.writeValueAsString(value) + "\n");
  }

  void send(int status, String contentType, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    send(status, contentType, new ByteArrayInputStream(body), body.length);
  }

  /**
   * Bytes from an origin, labelled so that no browser shows or runs them as a page of this port.
   */
  void download(InputStream body, long length) throws IOException {
    setHeader("Content-Disposition", "attachment");
    setHeader("Content-Security-Policy", "sandbox; default-src 'none'");
    send(200, "application/octet-stream", body, length);
  }

  private void send(int status, String contentType, InputStream body, long length)
      throws IOException {
    setHeader("Content-Type", contentType);
    boolean empty = length == 0 || method().equals("HEAD");
    exchange.sendResponseHeaders(status, empty ? -1 : length);
    if (!empty) {
      body.transferTo(exchange.getResponseBody());
    }
  }
}
