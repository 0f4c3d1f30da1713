package io.whittle.proxy.message;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Fields;
import io.whittle.config.Reason;

/** Sends requests to origins, or to the parent in their place. */
public interface Upstream {
  /**
   * Sends the request with Host, Via and framing added. Must be called on {@code loop}, where the
   * listener is called too. It takes over the body.
   *
   * @return an action, for that loop, that gives the request up if no response has come yet
   */
  Runnable send(Request request, Payload body, EventLoop loop, Listener listener);

  /** Hears any number of interim responses, and then one response or one failure. */
  interface Listener {
    void interim(int status, Fields fields);

    /**
     * The listener takes over the body, which is absent or streamed.
     *
     * @param fields the end-to-end fields without Content-Length
     */
    void response(int status, Fields fields, Payload body);

    /** The answer is the 403, 502 or 504 that names the cause. */
    void failed(Failure failure);

    /** A listener that passes all on to this one, but for the response, which the other takes. */
    default Listener except(Receiver receiver) {
      Listener rest = this;
      return new Listener() {
        @Override
        public void interim(int status, Fields fields) {
          rest.interim(status, fields);
        }

        @Override
        public void response(int status, Fields fields, Payload body) {
          receiver.response(status, fields, body);
        }

        @Override
        public void failed(Failure failure) {
          rest.failed(failure);
        }
      };
    }
  }

  /** See {@link Listener#response}. */
  interface Receiver {
    void response(int status, Fields fields, Payload body);
  }

  /** Why there is no response. Several waiting clients may each be given it. */
  record Failure(int status, Reason reason, String message) {
    public Response response() {
      return Response.text(status, reason, message);
    }
  }
}
