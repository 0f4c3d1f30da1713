package io.whittle.proxy.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Url;
import io.whittle.config.Profile;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.TlsSettings;
import io.whittle.proxy.device.Choices;
import io.whittle.proxy.device.Devices;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;
import io.whittle.proxy.tls.CaDirectory;
import io.whittle.proxy.tls.CertificateAuthority;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers {@code whittle.internal} from memory. A reload makes a new one. */
public final class LocalSite implements Exchange.Handler {
  static final String HOST = "whittle.internal";

  private static final String POLICY =
      "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self';"
          + " frame-ancestors 'none'";

  /** By method and path, as in {@code GET /}. */
  private final Map<String, Exchange.Handler> routes = new HashMap<>();

  private final Choices choices;

  /** Reads the CA, so it may block. */
  public LocalSite(Settings settings, Choices choices) {
    this.choices = choices;
    Optional<CertificateAuthority> ca = authority(settings.tls());
    SetupPage page = new SetupPage(settings, ca);
    Devices devices = new Devices(settings, choices);
    route(
        "GET /",
        request -> {
          Html html = page.render(request, devices.identify(request), choices.of(request));
          return text("text/html", html.toString()).plus("Content-Security-Policy", POLICY);
        });
    routes.put("POST /ued", new UsageEnvironmentForm(settings));
    asset("base.css", "text/css");
    asset("setup.css", "text/css");
    asset("icon.svg", "image/svg+xml");
    route("POST " + SetupPage.AUTOMATIC, request -> choose(request, null));
    for (Profile profile : settings.profiles().values()) {
      route("POST " + SetupPage.actionFor(profile), request -> choose(request, profile.name()));
    }
    ca.ifPresent(this::offer);
  }

  /** Whether the request is for this site, and not for an origin. */
  public static boolean owns(Request request) {
    return request.url().host().equals(HOST);
  }

  @Override
  public void handle(Exchange exchange) {
    Request request = exchange.request();
    String method = request.method().equals("HEAD") ? "GET" : request.method();
    Exchange.Handler route = routes.get(method + " " + request.url().path());
    if (route == null) {
      String message = "Whittle has no such page. Try http://" + HOST + "/";
      exchange.respond(Response.text(404, Reason.BAD_REQUEST, message));
    } else {
      route.handle(exchange);
    }
  }

  private void route(String methodAndPath, Function<Request, Response> answer) {
    routes.put(methodAndPath, exchange -> exchange.respond(answer.apply(exchange.request())));
  }

  private void asset(String name, String type) {
    String content = Assets.text(LocalSite.class, name);
    route("GET /" + name, request -> text(type, content));
  }

  /** Nobody is asked to trust a CA that is not in use. */
  private static Optional<CertificateAuthority> authority(TlsSettings tls) {
    return tls.intercept().isEmpty()
        ? Optional.empty()
        : Optional.of(new CaDirectory(tls.caDir()).load());
  }

  /** iOS installs what has a certificate's type. Android installs only from a saved file. */
  private void offer(CertificateAuthority ca) {
    route("GET /ca.cer", request -> ok("application/x-x509-ca-cert", ca.encoded()));
    route(
        "GET /ca.crt",
        request ->
            ok("application/octet-stream", ca.encoded())
                .plus("Content-Disposition", "attachment; filename=\"whittle-ca.crt\""));
  }

  private Response choose(Request request, @Nullable String profile) {
    String origin = request.fields().first("Origin");
    if (origin != null && Url.parse(origin).filter(request.url()::sameOrigin).isEmpty()) {
      return Response.text(403, Reason.DENIED, "Another site's page may not choose a profile.");
    }
    choices.choose(request, profile);
    return Response.local(303, "text/plain", new byte[0], Verdict.local(null))
        .plus("Location", "/");
  }

  private static Response text(String type, String content) {
    return ok(type + "; charset=utf-8", content.getBytes(UTF_8));
  }

  private static Response ok(String type, byte[] body) {
    return Response.local(200, type, body, Verdict.local(null));
  }
}
