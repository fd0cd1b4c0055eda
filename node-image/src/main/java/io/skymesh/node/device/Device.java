package io.skymesh.node.device;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.DescriptorWatch;
import io.skymesh.net.Libc;
import io.skymesh.net.SocketDrill;
import java.lang.foreign.FunctionDescriptor;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** An open TUN or TAP. It is used on one event loop, and closes with that. */
public final class Device {
  private static final FunctionDescriptor TRANSFER =
      FunctionDescriptor.of(JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG);
  private static final MethodHandle READ = Libc.bare("read", TRANSFER);
  private static final MethodHandle WRITE = Libc.bare("write", TRANSFER);

  /** The largest MTU that a user can give the interface, and its link header. */
  private static final int BUFFER_BYTES = 65_600;

  /** After so many packets the loop's other sockets get their turn. */
  private static final int BURST = 64;

  private final String name;
  private final int descriptor;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
  private final long bufferAddress = Libc.addressOf(buffer);

  Device(String name, int descriptor) {
    this.name = name;
    this.descriptor = descriptor;
  }

  /** Makes the calls on no device until Java has compiled them, as {@link SocketDrill} does. */
  static void drill() {
    Device none = new Device("", -1);
    for (int i = 0; i < SocketDrill.REPEATS; i++) {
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

  /** Hands over some of what the kernel has sent. */
  public void read(Consumer<byte[]> receiver) {
    for (int i = 0; i < BURST; i++) {
      long length = readOne();
      if (length < 0) {
        if (i == 0 && !Interfaces.exists(descriptor)) {
          throw new RunFailedException("its interface " + name + " has been deleted");
        }
        return;
      }
      byte[] bytes = new byte[(int) length];
      buffer.get(0, bytes);
      receiver.accept(bytes);
    }
  }

  /** Hands the kernel a packet. False if it is refused, as when the interface is down. */
  public boolean write(byte[] bytes) {
    buffer.put(0, bytes);
    try {
      return (long) WRITE.invokeExact(descriptor, bufferAddress, (long) bytes.length) >= 0;
    } catch (Throwable e) {
      throw Libc.misdeclared(e);
    }
  }

  private long readOne() {
    try {
      return (long) READ.invokeExact(descriptor, bufferAddress, (long) BUFFER_BYTES);
    } catch (Throwable e) {
      throw Libc.misdeclared(e);
    }
  }
}
