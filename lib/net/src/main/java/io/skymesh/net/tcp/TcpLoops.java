package io.skymesh.net.tcp;

import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;

/** Makes event loops for the JDK's sockets, which Netty's epoll loop cannot watch. */
public final class TcpLoops {
  private TcpLoops() {}

  /** Returns a new loop with its own thread. */
  public static EventLoop open(String name) {
    return new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory(name, true), NioIoHandler.newFactory())
        .next();
  }
}
