package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.air.SocketWarmUp;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Libc;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** An open TUN or TAP. It is used on one event loop, and closes with that loop. */
public final class TunTapDevice {
  private static final Libc.Function READ = Libc.Function.named("read");
  private static final Libc.Function WRITE = Libc.Function.named("write");

  /** The largest MTU that a user can give the interface, and its link header. */
  private static final int BUFFER_BYTES = 65_600;

  /** After this many packets the loop's other sockets get their turn. */
  private static final int MAX_PACKETS_PER_READ = 64;

  private final String name;
  private final int descriptor;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
  private final long bufferAddress = Libc.addressOf(buffer);

  TunTapDevice(String name, int descriptor) {
    this.name = name;
    this.descriptor = descriptor;
  }

  /**
   * Repeats the system calls on an invalid descriptor until Java has compiled them, as {@link
   * SocketWarmUp} does.
   */
  public static void warmUp() {
    TunTapDevice none = new TunTapDevice("", -1);
    for (int i = 0; i < SocketWarmUp.REPEATS; i++) {
      none.write(new byte[1]);
      none.readOne();
    }
  }

  String name() {
    return name;
  }

  /** Runs a task on the loop whenever there is something to {@link #read}. */
  public void watch(EventLoop loop, Runnable reader) {
    DescriptorWatch.watch(loop, descriptor, reader);
  }

  /** Hands the receiver a limited number of the packets that the kernel has sent. */
  public void read(Consumer<byte[]> receiver) {
    for (int i = 0; i < MAX_PACKETS_PER_READ; i++) {
      int length = readOne();
      if (length < 0) {
        if (i == 0 && !InterfaceConfigurator.exists(descriptor)) {
          throw new RunFailedException("its interface " + name + " has been deleted");
        }
        return;
      }
      byte[] bytes = new byte[length];
      buffer.get(0, bytes);
      receiver.accept(bytes);
    }
  }

  /** Hands the kernel a packet. False if it is refused, as when the interface is down. */
  public boolean write(byte[] bytes) {
    buffer.put(0, bytes);
    return WRITE.call(descriptor, bufferAddress, bytes.length, 0, 0, 0) >= 0;
  }

  private int readOne() {
    return READ.call(descriptor, bufferAddress, BUFFER_BYTES, 0, 0, 0);
  }
}
