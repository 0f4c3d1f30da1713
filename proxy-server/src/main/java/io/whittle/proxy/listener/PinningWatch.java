package io.whittle.proxy.listener;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslClosedEngineException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.whittle.config.value.Addresses;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.tls.PinnedHosts;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches an intercepted tunnel until its first request shows that the certificate was accepted.
 */
final class PinningWatch extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(PinningWatch.class);

  /** A connection that stays unused for longer was opened in advance, not rejected. */
  private static final long PROMPT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final PinnedHosts pinned;
  private final InetAddress client;
  private final String host;
  private long lastStepNanos = System.nanoTime();

  PinningWatch(PinnedHosts pinned, Request connect) {
    this.pinned = pinned;
    this.client = connect.client();
    this.host = connect.url().host();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    pinned.accepted(client, host);
    context.pipeline().remove(this);
    context.fireChannelRead(bytes);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent handshake) {
      if (handshake.isSuccess()) {
        lastStepNanos = System.nanoTime();
      } else if (isAlert(handshake.cause())) {
        pinned.rejected(client, host);
      }
    }
    context.fireUserEventTriggered(event);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (System.nanoTime() - lastStepNanos < PROMPT_NANOS) {
      pinned.hungUp(client, host);
    }
    if (pinned.isPinned(client, host)) {
      LOG.info(
          "{} does not accept Whittle's certificate for {}, which is tunnelled for it for a while",
          Addresses.format(client),
          host);
    }
    context.fireChannelInactive();
  }

  private static boolean isAlert(Throwable cause) {
    return cause instanceof SSLException
        && !(cause instanceof SslHandshakeTimeoutException)
        && !(cause instanceof SslClosedEngineException);
  }
}
