package io.whittle.proxy.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;

/**
 * A channel between two owners. What arrives meanwhile is kept for the next one, up to a bound at
 * which reading stops, or is released when the channel closes.
 */
public final class Parked extends ChannelInboundHandlerAdapter {
  private static final int MAX_HELD = 32 * 1024;

  private final Channel channel;
  private ByteBuf held = Unpooled.EMPTY_BUFFER;
  private boolean inputEnded;
  private Runnable onInput = () -> {};

  private Parked(Channel channel) {
    this.channel = channel;
  }

  /** Parks an open channel, and takes over the bytes that the last owner had left. */
  public static Parked park(Channel channel, ByteBuf early) {
    Parked parked = new Parked(channel);
    channel.pipeline().addLast(parked);
    parked.hold(early);
    return parked;
  }

  public Channel channel() {
    return channel;
  }

  /** What has arrived, to look at only. */
  public ByteBuf held() {
    return held;
  }

  public boolean inputEnded() {
    return inputEnded;
  }

  /** Runs the action whenever bytes arrive or the input ends. */
  public void onInput(Runnable action) {
    onInput = action;
  }

  public void endInput() {
    inputEnded = true;
    onInput.run();
  }

  /** Hands the channel and what has arrived to these handlers, unless it has closed. */
  public void resume(ChannelHandler... successors) {
    ChannelHandlerContext context = channel.pipeline().context(this);
    if (context == null || !channel.isActive()) {
      return;
    }
    ByteBuf early = held;
    held = Unpooled.EMPTY_BUFFER;
    channel.pipeline().addLast(successors);
    // A removed context still passes events on to the handlers that followed it.
    channel.pipeline().remove(this);
    if (early.isReadable()) {
      context.fireChannelRead(early).fireChannelReadComplete();
    } else {
      early.release();
    }
    if (inputEnded) {
      context.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    }
    channel.config().setAutoRead(true);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    hold((ByteBuf) message);
    onInput.run();
  }

  private void hold(ByteBuf bytes) {
    held = ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(channel.alloc(), held, bytes);
    channel.config().setAutoRead(held.readableBytes() < MAX_HELD);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      endInput();
    } else {
      context.fireUserEventTriggered(event);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    held.release();
    held = Unpooled.EMPTY_BUFFER;
  }
}
