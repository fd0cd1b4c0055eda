package io.skymesh.net;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The few Linux socket calls that neither Java nor Netty offers. */
public final class Libc {
  public static final int IP_OPTIONS = 4;
  public static final int IP_MULTICAST_IF = 32;
  public static final int IP_MULTICAST_TTL = 33;

  private static final int AF_INET = 2;
  private static final int SOCK_RAW = 3;
  private static final int IPPROTO_IP = 0;
  private static final int SOCKADDR_IN_BYTES = 16;
  private static final Map<String, MethodHandle> FUNCTIONS = new ConcurrentHashMap<>();

  private Libc() {}

  /** Opens a raw IPv4 socket, which needs {@code CAP_NET_RAW}. */
  public static int rawSocket(int protocol) throws IOException {
    FunctionDescriptor type = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
    return (int) call("socket", type, AF_INET, SOCK_RAW, protocol);
  }

  public static void setIpOption(int socket, int option, byte[] value) throws IOException {
    FunctionDescriptor type =
        FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    try (Arena arena = Arena.ofConfined()) {
      call(
          "setsockopt",
          type,
          socket,
          IPPROTO_IP,
          option,
          arena.allocateFrom(JAVA_BYTE, value),
          value.length);
    }
  }

  public static void sendTo(int socket, byte[] message, InetAddress to) throws IOException {
    FunctionDescriptor type =
        FunctionDescriptor.of(JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment address = arena.allocate(SOCKADDR_IN_BYTES, 4);
      address.set(JAVA_SHORT, 0, (short) AF_INET);
      MemorySegment.copy(to.getAddress(), 0, address, JAVA_BYTE, 4, 4);
      call(
          "sendto",
          type,
          socket,
          arena.allocateFrom(JAVA_BYTE, message),
          (long) message.length,
          0,
          address,
          SOCKADDR_IN_BYTES);
    }
  }

  public static void close(int descriptor) throws IOException {
    call("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT), descriptor);
  }

  private static long call(String name, FunctionDescriptor type, Object... arguments)
      throws IOException {
    Linker linker = Linker.nativeLinker();
    MethodHandle function =
        FUNCTIONS.computeIfAbsent(
            name,
            _ ->
                linker.downcallHandle(
                    linker.defaultLookup().findOrThrow(name),
                    type,
                    Linker.Option.captureCallState("errno")));
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(Linker.Option.captureStateLayout());
      List<Object> all = new ArrayList<>(List.of(arguments));
      all.addFirst(state);
      long result = invoke(function, all);
      if (result < 0) {
        throw new IOException(name + " failed with errno " + state.get(JAVA_INT, 0));
      }
      return result;
    }
  }

  private static long invoke(MethodHandle function, List<Object> arguments) {
    try {
      return ((Number) function.invokeWithArguments(arguments)).longValue();
    } catch (Throwable e) {
      throw new IllegalStateException("a native call is declared wrongly", e);
    }
  }
}
