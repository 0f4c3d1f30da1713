package io.whittle.proxy.admin;

import com.fasterxml.jackson.databind.JsonNode;
import io.whittle.cache.http.Url;
import io.whittle.config.file.SettingsChange;
import io.whittle.config.file.SettingsException;
import io.whittle.proxy.observe.History;
import io.whittle.proxy.observe.Visit;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The JSON routes, which docs/admin.md describes. */
final class Api {
  record Status(
      History.Tally total,
      int stepSeconds,
      List<History.Tally> timeline,
      Backend.CacheUse cache,
      Backend.Queue queue,
      Backend.@Nullable Plan plan) {}

  record Resource(String url, List<Backend.Stored> versions) {}

  record Reloaded(List<String> applied, List<String> needRestart, String summary) {}

  private final Backend backend;
  private final History history;

  Api(Backend backend, History history) {
    this.backend = backend;
    this.history = history;
  }

  /** Only the status is open, since it holds no more than the metrics do. */
  void addTo(Routes routes) {
    routes.get("/api/status", this::status);
    routes.get("/api/requests", guarded(this::requests));
    routes.get("/api/resource", guarded(this::resource));
    routes.get("/api/body", guarded(this::body));
    routes.post("/api/purge", guarded(this::purge));
    routes.post("/api/reload", guarded(this::reload));
  }

  private Routes.Action guarded(Routes.Action action) {
    return call -> {
      Guard.admit(call, backend.settings().admin());
      action.run(call);
    };
  }

  private void status(Call call) throws IOException {
    call.json(
        200,
        new Status(
            history.total(),
            History.STEP_SECONDS,
            history.timeline(),
            backend.cache(),
            backend.queue(),
            backend.plan().orElse(null)));
  }

  private void requests(Call call) throws IOException {
    boolean queries = backend.settings().log().queryStrings();
    call.json(200, history.recent().stream().map(visit -> RequestRow.of(visit, queries)).toList());
  }

  private void resource(Call call) throws IOException {
    Url url = target(call.parameter("url"), call.parameter("id"));
    boolean whole = !call.parameter("url").isEmpty() || backend.settings().log().queryStrings();
    String shown = whole ? url.text() : Visit.withoutQuery(url.text());
    call.json(200, new Resource(shown, backend.versions(url)));
  }

  private void body(Call call) throws IOException {
    Url url = target(call.parameter("url"), call.parameter("id"));
    Supplier<ApiError> gone = () -> new ApiError(404, "that version is not stored");
    Backend.Stored version =
        backend.versions(url).stream()
            .filter(stored -> stored.id().equals(call.parameter("version")))
            .findFirst()
            .orElseThrow(gone);
    try (InputStream bytes = backend.open(url, version.id()).orElseThrow(gone)) {
      call.download(bytes, version.bytes());
    }
  }

  private void purge(Call call) throws IOException {
    JsonNode order = call.body();
    Url url = target(order.path("url").asText(""), order.path("id").asText(""));
    call.json(200, Map.of("purged", backend.purge(url, order.path("prefix").asBoolean())));
  }

  private void reload(Call call) throws IOException {
    try {
      SettingsChange change = backend.reload();
      call.json(200, new Reloaded(change.applied(), change.needRestart(), change.summary()));
    } catch (SettingsException bad) {
      throw new ApiError(422, bad.getMessage() + " (the old settings stay in force)");
    }
  }

  /** A recent request's id stands in for its URL, whose query the API may not show. */
  private Url target(String url, String id) {
    String text = url.isEmpty() && !id.isEmpty() ? recentUrl(id) : url;
    return Url.parse(text)
        .orElseThrow(() -> new ApiError(400, "url must be a whole http:// or https:// URL"));
  }

  private String recentUrl(String id) {
    return history.recent().stream()
        .filter(visit -> RequestRow.id(visit).equals(id))
        .map(visit -> visit.entry().url())
        .findFirst()
        .orElseThrow(() -> new ApiError(404, "that request is no longer recent; enter its URL"));
  }
}
