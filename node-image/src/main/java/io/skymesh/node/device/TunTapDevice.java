package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.air.SocketWarmUp;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Libc;
import io.skymesh.node.ip.OffloadHeader;
import io.skymesh.node.ip.ReceiveOffload;
import io.skymesh.node.ip.SegmentationOffload;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** Null unless the device has offloads. */
  private final @Nullable ReceiveOffload joiner;

  private int refused;

  TunTapDevice(String name, int descriptor, boolean offloads) {
    this.name = name;
    this.descriptor = descriptor;
    joiner = offloads ? new ReceiveOffload(buffer, this::writeBuffer) : null;
  }

  /**
   * Repeats the system calls on an invalid descriptor until Java has compiled them, as {@link
   * SocketWarmUp} does.
   */
  public static void warmUp(boolean offloads) {
    TunTapDevice none = new TunTapDevice("", -1, offloads);
    for (int i = 0; i < SocketWarmUp.REPEATS; i++) {
      none.write(new byte[1]);
      none.flush();
      none.readOne();
      none.unpack(OffloadHeader.BYTES + 1, new ArrayList<>());
    }
  }

  int descriptor() {
    return descriptor;
  }

  String name() {
    return name;
  }

  /** Runs a task on the loop whenever there is something to {@link #read}. */
  public void watch(EventLoop loop, Runnable reader) {
    DescriptorWatch.watch(loop, descriptor, reader);
  }

  /** Returns a limited number of the packets that the kernel has sent. */
  public List<byte[]> read() {
    List<byte[]> packets = new ArrayList<>();
    while (packets.size() < MAX_PACKETS_PER_READ) {
      int length = readOne();
      if (length < 0) {
        if (packets.isEmpty() && !InterfaceConfigurator.exists(descriptor)) {
          throw new RunFailedException("its interface " + name + " has been deleted");
        }
        break;
      }
      unpack(length, packets);
    }
    return packets;
  }

  /** Hands the kernel a packet, by the end of the next {@link #flush} at the latest. */
  public void write(byte[] bytes) {
    if (joiner == null) {
      buffer.put(0, bytes);
      writeBuffer(bytes.length, 1);
    } else {
      joiner.add(bytes);
    }
  }

  /**
   * Writes what is held. Returns how many packets the kernel has refused since the last call, as it
   * does when the interface is down.
   */
  public int flush() {
    if (joiner != null) {
      joiner.flush();
    }
    int count = refused;
    refused = 0;
    return count;
  }

  private void unpack(int length, List<byte[]> packets) {
    if (joiner == null) {
      byte[] bytes = new byte[length];
      buffer.get(0, bytes);
      packets.add(bytes);
    } else {
      SegmentationOffload.split(
          OffloadHeader.read(buffer),
          buffer.slice(OffloadHeader.BYTES, length - OffloadHeader.BYTES),
          packets::add);
    }
  }

  private void writeBuffer(int length, int packets) {
    refused += WRITE.call(descriptor, bufferAddress, length, 0, 0, 0) < 0 ? packets : 0;
  }

  private int readOne() {
    return READ.call(descriptor, bufferAddress, BUFFER_BYTES, 0, 0, 0);
  }
}
