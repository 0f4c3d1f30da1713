package io.whittle.proxy.listener;

import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.config.AccessSettings;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.value.Addresses;
import io.whittle.config.value.Network;
import io.whittle.proxy.access.Authenticator;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.net.Via;
import io.whittle.proxy.pages.AutoConfig;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Admits each request or refuses it, and hands it to the tunnels or to the handler. */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final Supplier<Settings> settings;
  private final Via via;
  private final Authenticator authenticator;
  private final Tunnels tunnels;
  private final Exchange.Handler handler;

  Dispatcher(
      Supplier<Settings> settings,
      Via via,
      Authenticator authenticator,
      Tunnels tunnels,
      Exchange.Handler handler) {
    this.settings = settings;
    this.via = via;
    this.authenticator = authenticator;
    this.tunnels = tunnels;
    this.handler = handler;
  }

  void dispatch(ClientExchange exchange) {
    AccessSettings access = settings.get().access();
    Client client = exchange.client();
    try {
      checkClient(access, client);
      checkHead(exchange.head(), client.entrance());
      if (client.entrance() instanceof Entrance.Forward && exchange.head().target().equals("*")) {
        exchange.respond(FinalRecipient.answerAboutProxy(exchange.head()));
        return;
      }
      if (client.entrance() instanceof Entrance.Forward
          && AutoConfig.isAskedBy(exchange.head().target())) {
        // A device fetches this before it knows of the proxy, and so cannot sign in.
        boolean secure = settings.get().proxy().tls() != null;
        exchange.respond(
            AutoConfig.response(exchange.head().host(), exchange.localAddress(), secure));
        return;
      }
      exchange.admit(client.entrance().admit(exchange.head(), client.address()));
    } catch (Refusal refusal) {
      exchange.refuse(refusal);
      return;
    }
    if (access.htpasswd() != null && client.entrance() instanceof Entrance.Forward) {
      authenticate(exchange, access);
    } else {
      route(exchange);
    }
  }

  /** Sites are open to whoever can reach them. */
  private static void checkClient(AccessSettings access, Client client) throws Refusal {
    if (client.overLimit()) {
      throw Refusal.tooManyConnections();
    }
    if (!(client.entrance() instanceof SiteEntrance)
        && !Network.anyContains(access.clients(), client.address())) {
      throw Refusal.denied(Addresses.format(client.address()) + " is not in access.clients.");
    }
  }

  private void checkHead(RequestHead head, Entrance entrance) throws Refusal {
    if (via.isIn(head.fields())) {
      throw Refusal.bad(508, "The request has been here before: parent or sites form a loop.");
    }
    if (head.isConnect() && !(entrance instanceof Entrance.Forward)) {
      throw Refusal.bad(501, "CONNECT works only on the forward proxy's port.");
    }
    if (head.fields().has("Expect")
        && !head.fields().list("Expect").stream().allMatch("100-continue"::equalsIgnoreCase)) {
      throw Refusal.bad(417, "The only expectation that can be met is 100-continue.");
    }
  }

  private void authenticate(ClientExchange exchange, AccessSettings access) {
    String credentials = exchange.head().fields().first("Proxy-Authorization");
    CompletableFuture<Optional<String>> check = authenticator.check(access, credentials);
    Executor where = check.isDone() ? Runnable::run : exchange.loop();
    check.whenCompleteAsync((user, overload) -> signIn(exchange, user), where);
  }

  /** The user is null when the password could not be checked. */
  @SuppressWarnings("NullableOptional") // That is how a failed future reports.
  private void signIn(ClientExchange exchange, @Nullable Optional<String> user) {
    if (user == null) {
      exchange.respond(
          Response.text(503, Reason.DENIED, "Too many passwords are waiting to be checked.")
              .plus("Retry-After", "1"));
    } else if (user.isEmpty()) {
      exchange.respond(
          Response.text(407, Reason.DENIED, "This proxy needs a user from access.htpasswd.")
              .plus("Proxy-Authenticate", "Basic realm=\"Whittle\", charset=\"UTF-8\""));
    } else if (!exchange.answered()) {
      exchange.admit(changed(exchange.request(), exchange.request().fields(), user.get()));
      route(exchange);
    }
  }

  private void route(ClientExchange exchange) {
    try {
      if (exchange.head().isConnect()) {
        tunnels.connect(exchange);
      } else if (exchange.head().asksForWebSocket() && exchange.body().length() == 0) {
        tunnels.upgrade(exchange);
      } else {
        forward(exchange);
      }
    } catch (RuntimeException bug) {
      LOG.error("A request could not be handled", bug);
      exchange.fail();
    }
  }

  /** Counts Max-Forwards down, for the two methods that have it (RFC 9110, section 7.6.2). */
  private void forward(ClientExchange exchange) {
    Request request = exchange.request();
    boolean counted = request.method().equals("OPTIONS") || request.method().equals("TRACE");
    long hops = counted ? Digits.parse(request.fields().get("Max-Forwards")) : -1;
    if (hops == 0) {
      exchange.respond(FinalRecipient.answer(exchange.head()));
      return;
    }
    if (hops > 0) {
      Fields fields = request.fields().with("Max-Forwards", Long.toString(hops - 1));
      exchange.admit(changed(request, fields, request.user()));
    }
    handler.handle(exchange);
  }

  private static Request changed(Request old, Fields fields, @Nullable String user) {
    return new Request(
        old.method(), old.url(), fields, old.protocol(), old.route(), old.client(), user);
  }
}
