package io.whittle.proxy.fleet;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Fields;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.proxy.device.Downstream;
import io.whittle.proxy.flow.Handover;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells a parent which version this node wants, and lets no other adapted body through.
 *
 * <p>Left to itself, a Whittle anywhere above would classify the forwarded User-Agent and adapt. So
 * every request names a version, which is the original unless the flow asks for another. A cache in
 * between that ignores Vary may still answer with some other adapted body. Then the request is
 * repeated past that cache, and if that does not help it fails.
 */
final class ParentLink implements Upstream {
  private static final String PROFILE = "Whittle-Profile";
  private static final Pattern ADAPTED = Pattern.compile("(^|[ ,])version=\"(?!original\")");

  private final Upstream upstream;

  ParentLink(Upstream upstream) {
    this.upstream = upstream;
  }

  @Override
  public Runnable send(Request request, Payload body, EventLoop loop, Listener listener) {
    Asking asking = new Asking(request, loop, listener, body.length() == 0);
    asking.send(body);
    return () -> asking.cancel.run();
  }

  /** The parent's variation on what this node asked is of no concern to this node's clients. */
  private static Fields withoutOwnVary(Fields fields) {
    if (!fields.lists("Vary", PROFILE)) {
      return fields;
    }
    List<String> rest =
        fields.list("Vary").stream().filter(name -> !name.equalsIgnoreCase(PROFILE)).toList();
    return rest.isEmpty() ? fields.without("Vary") : fields.with("Vary", String.join(", ", rest));
  }

  private final class Asking implements Listener {
    private final EventLoop loop;
    private final Listener listener;
    private Request request;
    private String key;
    private boolean mayRepeat;
    private Runnable cancel = () -> {};

    Asking(Request request, EventLoop loop, Listener listener, boolean bodiless) {
      this.request = request;
      this.loop = loop;
      this.listener = listener;
      this.key =
          Optional.ofNullable(request.fields().first(Handover.FIELD))
              .flatMap(Version::parse)
              .orElse(Version.ORIGINAL)
              .key();
      this.mayRepeat = bodiless && List.of("GET", "HEAD").contains(request.method());
    }

    void send(Payload body) {
      Fields fields =
          request.fields().without(Handover.FIELD).with(PROFILE, Downstream.asking(key));
      cancel = upstream.send(request.with(fields), body, loop, this);
    }

    @Override
    public void interim(int status, Fields fields) {
      listener.interim(status, fields);
    }

    @Override
    public void failed(Failure failure) {
      listener.failed(failure);
    }

    @Override
    public void response(int status, Fields fields, Payload body) {
      String verdict = fields.get("Whittle-Result");
      if (status / 100 != 2 || verdict == null || !ADAPTED.matcher(verdict).find()) {
        listener.response(status, withoutOwnVary(Handover.without(fields)), body);
      } else if (isAsAsked(status, fields)) {
        listener.response(status, fields, body);
      } else {
        body.release();
        repeatOrFail();
      }
    }

    private boolean isAsAsked(int status, Fields fields) {
      return status == 200
          && !key.equals(Version.ORIGINAL.key())
          && Handover.in(fields).filter(handover -> handover.key().equals(key)).isPresent();
    }

    private void repeatOrFail() {
      if (!mayRepeat) {
        String message = "The parent sent an adapted body where the original was asked for.";
        listener.failed(new Failure(502, Reason.ORIGIN_FAILED, message));
        return;
      }
      mayRepeat = false;
      key = Version.ORIGINAL.key();
      request = request.with(request.fields().plus("Cache-Control", "no-cache, no-transform"));
      send(Payload.NONE);
    }
  }
}
