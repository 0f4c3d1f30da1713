package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.http.Fields;
import io.whittle.config.Settings;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import java.util.List;
import java.util.function.Supplier;

/** Asks browsers for client hints on intercepted pages, and keeps those hints from the origins. */
final class Hints {
  private static final List<String> ASKED =
      List.of("Sec-CH-Width", "Sec-CH-Viewport-Width", "Sec-CH-DPR", "ECT", "Downlink");
  private static final String ACCEPT_CH = String.join(", ", ASKED);

  private final Supplier<Settings> settings;

  /** By origin, the Accept-CH that its latest page had of its own. */
  private final Cache<String, Fields> askedByOrigin =
      Caffeine.newBuilder().maximumSize(20_000).build();

  Hints(Supplier<Settings> settings) {
    this.settings = settings;
  }

  Response ask(Request request, Response response) {
    if (!applies(request) || !response.fields().mediaType().equals("text/html")) {
      return response;
    }
    String own = response.fields().get("Accept-CH");
    if (own != null) {
      askedByOrigin.put(request.url().authority(), Fields.of("Accept-CH", own));
    }
    return response.plus("Accept-CH", ACCEPT_CH);
  }

  /** The request's fields without the hints that only Whittle asked for. */
  Fields forOrigin(Request request) {
    if (!applies(request)) {
      return request.fields();
    }
    Fields own =
        requireNonNullElse(askedByOrigin.getIfPresent(request.url().authority()), Fields.EMPTY);
    return request
        .fields()
        .without(
            ASKED.stream().filter(hint -> !own.lists("Accept-CH", hint)).toArray(String[]::new));
  }

  private boolean applies(Request request) {
    return request.route() == Request.Route.INTERCEPTED && settings.get().tls().acceptCh();
  }
}
