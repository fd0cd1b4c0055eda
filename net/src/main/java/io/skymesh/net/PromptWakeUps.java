package io.skymesh.net;

import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;

/**
 * Asks Linux for a short time slice. From 6.12 on, a thread that has one displaces other work as
 * soon as it wakes, and does not wait some milliseconds for its turn. It takes no privilege, and
 * gives the thread no larger share of the processor.
 */
final class PromptWakeUps {
  private static final Map<String, Integer> SCHED_SETATTR = Map.of("amd64", 314, "aarch64", 274);
  private static final int ATTRIBUTES_BYTES = 48;
  private static final int RUNTIME_OFFSET = 24;
  private static final long SLICE_NS = 100 * Nanos.MICROSECOND;

  private PromptWakeUps() {}

  /** Applies to the calling thread, and says whether the kernel took the request. */
  static boolean request() {
    Integer call = SCHED_SETATTR.get(System.getProperty("os.arch"));
    if (!Sockets.EPOLL || call == null) {
      return false;
    }
    ByteBuffer attributes = ByteBuffer.allocate(ATTRIBUTES_BYTES).order(ByteOrder.nativeOrder());
    attributes.putInt(0, ATTRIBUTES_BYTES).putLong(RUNTIME_OFFSET, SLICE_NS);
    try {
      return Libc.call("syscall", call, 0, attributes.array(), 0) == 0;
    } catch (IOException refused) {
      return false;
    }
  }
}
