package io.whittle.proxy.net;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;

/** One node's presence on the network: its event loops, its name in Via and its own addresses. */
public final class Transport implements AutoCloseable {
  private final boolean epoll;
  private final EventLoopGroup loops;
  private final Via via = new Via();
  private final OwnAddresses own = new OwnAddresses();

  private Transport(boolean epoll) {
    this.epoll = epoll;
    this.loops =
        new MultiThreadIoEventLoopGroup(
            Runtime.getRuntime().availableProcessors(),
            new DefaultThreadFactory("whittle-loop"),
            epoll ? KeptInEpoll.newFactory() : NioIoHandler.newFactory());
  }

  /** One loop per core, on epoll where its native library loads and on NIO elsewhere. */
  public static Transport start() {
    return new Transport(Epoll.isAvailable());
  }

  /** The same on NIO, whatever the platform. */
  public static Transport startPortable() {
    return new Transport(false);
  }

  public EventLoopGroup loops() {
    return loops;
  }

  public Via via() {
    return via;
  }

  public OwnAddresses own() {
    return own;
  }

  public Class<? extends ServerSocketChannel> serverChannel() {
    return epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
  }

  public SocketChannel newSocket() {
    return epoll ? new EpollSocketChannel() : new NioSocketChannel();
  }

  public DatagramChannel newDatagramSocket() {
    return epoll ? new EpollDatagramChannel() : new NioDatagramChannel();
  }

  /** Closes every channel that is still open, and ends the loops. */
  @Override
  public void close() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
