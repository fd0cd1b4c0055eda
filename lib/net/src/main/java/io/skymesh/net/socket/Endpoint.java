package io.skymesh.net.socket;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IP address and a port, cheap to make and to compare. The address is held as the two halves of
 * an IPv6 address without a scope, and an IPv4 address as its mapped form, {@code ::ffff:a.b.c.d}.
 */
public record Endpoint(long high, long low, int port) {
  private static final long IPV4_MAPPED_PREFIX = 0xffff;

  public static Endpoint of(InetAddress address, int port) {
    ByteBuffer bytes = ByteBuffer.wrap(address.getAddress());
    return bytes.remaining() == Integer.BYTES
        ? ofIpv4(bytes.getInt(), port)
        : new Endpoint(bytes.getLong(), bytes.getLong(), port);
  }

  /** Creates an endpoint from a literal address of either family. */
  public static Endpoint of(String address, int port) {
    return of(InetAddress.ofLiteral(address), port);
  }

  public static Endpoint ofIpv4(int address, int port) {
    return new Endpoint(0, (IPV4_MAPPED_PREFIX << 32) | Integer.toUnsignedLong(address), port);
  }

  public boolean isIpv4() {
    return high == 0 && low >>> 32 == IPV4_MAPPED_PREFIX;
  }

  /** Whether this is a loopback address or a multicast group. */
  public boolean isLoopbackOrGroup() {
    return isIpv4()
        ? (int) low >>> 24 == 127 || (int) low >>> 28 == 0xe
        : (high == 0 && low == 1) || high >>> 56 == 0xff;
  }

  public InetAddress address() {
    try {
      // Java turns a mapped address into an IPv4 one.
      return InetAddress.getByAddress(ByteBuffer.allocate(16).putLong(high).putLong(low).array());
    } catch (UnknownHostException e) {
      throw new AssertionError("sixteen bytes are an address", e);
    }
  }

  /** The address as a literal, without brackets. */
  public String host() {
    return NetUtil.toAddressString(address());
  }

  // These methods are written out, because linking a record's generated ones would add 15 ms to a
  // daemon's start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Endpoint that
        && high == that.high
        && low == that.low
        && port == that.port;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(31 * high + low) + port;
  }

  @Override
  public String toString() {
    return (isIpv4() ? host() : "[" + host() + "]") + ":" + port;
  }
}
