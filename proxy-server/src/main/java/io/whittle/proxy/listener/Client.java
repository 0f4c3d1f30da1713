package io.whittle.proxy.listener;

import java.net.InetAddress;

/**
 * Who is on a connection, and how they came in.
 *
 * @param address the peer, or the address that a trusted load balancer gave
 * @param overLimit whether this connection is one too many, and is only there to be told so
 */
record Client(InetAddress address, Entrance entrance, boolean overLimit) {}
