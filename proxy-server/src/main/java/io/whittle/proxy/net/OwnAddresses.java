package io.whittle.proxy.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Where this node listens. No request is ever sent there. */
public final class OwnAddresses {
  private final List<InetSocketAddress> bound = new CopyOnWriteArrayList<>();

  public void add(InetSocketAddress listening) {
    bound.add(listening);
  }

  /** Whether a connection to this address would arrive at one of the listeners. */
  public boolean contains(InetAddress address, int port) {
    for (InetSocketAddress listening : bound) {
      if (listening.getPort() == port && reaches(address, listening.getAddress())) {
        return true;
      }
    }
    return false;
  }

  private static boolean reaches(InetAddress dialled, InetAddress listening) {
    return dialled.equals(listening)
        || dialled.isAnyLocalAddress()
        || (listening.isAnyLocalAddress() && isLocal(dialled));
  }

  private static boolean isLocal(InetAddress address) {
    try {
      return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException unknown) {
      return true;
    }
  }
}
