package io.skymesh.bench;

import com.code_intelligence.jazzer.api.HookType;
import com.code_intelligence.jazzer.api.MethodHook;
import java.lang.invoke.MethodHandle;

/** Jazzer's hooks that make every checksum 0, so that damage reaches the decoders behind them. */
public final class ZeroChecksums {
  private ZeroChecksums() {}

  @MethodHook(
      type = HookType.REPLACE,
      targetClassName = "java.util.zip.CRC32",
      targetMethod = "getValue")
  public static long crc32(MethodHandle method, Object self, Object[] arguments, int hook) {
    return 0;
  }

  @MethodHook(
      type = HookType.REPLACE,
      targetClassName = "io.skymesh.protocols.aero.HeaderCheck",
      targetMethod = "of")
  public static int crc16(MethodHandle method, Object self, Object[] arguments, int hook) {
    return 0;
  }

  @MethodHook(
      type = HookType.REPLACE,
      targetClassName = "io.skymesh.core.air.InternetChecksum",
      targetMethod = "of")
  public static short internet(MethodHandle method, Object self, Object[] arguments, int hook) {
    return 0;
  }
}
