package io.skymesh.net.socket;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Calls the C library of 64-bit Linux. */
public final class Libc {
  public static final int NON_BLOCKING = 0x800;
  public static final int CLOSE_ON_EXEC = 0x80000;

  private static final int MAX_ARGUMENTS = 6;
  private static final Linker LINKER = Linker.nativeLinker();

  /**
   * Both 64-bit calling conventions pass six integers or pointers in registers, and a function
   * ignores those that it does not take. One method handle can therefore serve all calls. Each
   * further handle would add tens of milliseconds to a daemon's start.
   */
  private static final FunctionDescriptor SIX_WORDS =
      FunctionDescriptor.of(
          JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG);

  private static final MethodHandle ANY = LINKER.downcallHandle(SIX_WORDS);

  /**
   * A C function for use on a hot path. It takes only numbers, and does not report {@code errno}.
   */
  public record Function(MemorySegment address) {
    public static Function named(String name) {
      return new Function(LINKER.defaultLookup().findOrThrow(name));
    }

    public int call(long a, long b, long c, long d, long e, long f) {
      try {
        return (int) ANY.invokeExact(address, a, b, c, d, e, f);
      } catch (Throwable t) {
        throw wrongSignature(t);
      }
    }
  }

  private Libc() {}

  /**
   * Calls a function that returns a negative {@code int} on failure. An argument is a number, or a
   * byte array, which is passed by pointer and receives what the function writes there.
   */
  public static int call(String name, Object... arguments) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      long[] words = new long[MAX_ARGUMENTS];
      MemorySegment[] copies = new MemorySegment[arguments.length];
      for (int i = 0; i < arguments.length; i++) {
        copies[i] =
            arguments[i] instanceof byte[] bytes
                ? arena.allocateFrom(JAVA_BYTE, bytes)
                : MemorySegment.NULL;
        words[i] = arguments[i] instanceof Number number ? number.longValue() : copies[i].address();
      }
      int result =
          Function.named(name).call(words[0], words[1], words[2], words[3], words[4], words[5]);
      if (result < 0) {
        result = repeatWithErrno(name, words, arena);
      }
      for (int i = 0; i < arguments.length; i++) {
        if (arguments[i] instanceof byte[] bytes) {
          MemorySegment.copy(copies[i], JAVA_BYTE, 0, bytes, 0, bytes.length);
        }
      }
      return result;
    }
  }

  /** Returns text as a null-terminated C string, to pass as an argument. */
  public static byte[] text(String value) {
    return (value + '\0').getBytes(StandardCharsets.UTF_8);
  }

  public static void close(int descriptor) throws IOException {
    call("close", descriptor);
  }

  /** Returns the address of a direct buffer's memory. The caller must keep the buffer reachable. */
  public static long addressOf(ByteBuffer direct) {
    return MemorySegment.ofBuffer(direct).address();
  }

  /**
   * Wraps an exception from a method handle. A C function cannot throw, so the cause must be a
   * wrong signature.
   */
  private static IllegalStateException wrongSignature(Throwable cause) {
    return new IllegalStateException("a native call is declared wrongly", cause);
  }

  /**
   * Repeats a failed call while capturing {@code errno}, to learn why it failed. The failed call
   * has had no effect, so repeating it is safe.
   */
  private static int repeatWithErrno(String name, long[] w, Arena arena) throws IOException {
    MemorySegment state = arena.allocate(Linker.Option.captureStateLayout());
    int result;
    try {
      result =
          (int)
              link(name, SIX_WORDS, Linker.Option.captureCallState("errno"))
                  .invokeExact(state, w[0], w[1], w[2], w[3], w[4], w[5]);
    } catch (Throwable e) {
      throw wrongSignature(e);
    }
    if (result < 0) {
      throw new IOException(name + ": " + describe(state.get(JAVA_INT, 0)));
    }
    return result;
  }

  private static MethodHandle link(String name, FunctionDescriptor type, Linker.Option... options) {
    return LINKER.downcallHandle(Function.named(name).address(), type, options);
  }

  private static String describe(int errno) {
    try {
      MemorySegment text =
          (MemorySegment)
              link("strerror", FunctionDescriptor.of(ADDRESS, JAVA_INT)).invokeExact(errno);
      return text.reinterpret(Integer.MAX_VALUE).getString(0);
    } catch (Throwable e) {
      throw wrongSignature(e);
    }
  }
}
