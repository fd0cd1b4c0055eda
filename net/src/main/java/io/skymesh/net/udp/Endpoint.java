package io.skymesh.net.udp;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** An IPv4 address and a port, cheap to make and to compare. */
public record Endpoint(int ip, int port) {
  public static Endpoint of(InetAddress address, int port) {
    return new Endpoint(ByteBuffer.wrap(address.getAddress()).getInt(), port);
  }

  /** From an address in dotted form. */
  public static Endpoint of(String address, int port) {
    return of(Inet4Address.ofLiteral(address), port);
  }

  public InetAddress address() {
    try {
      return InetAddress.getByAddress(ByteBuffer.allocate(Integer.BYTES).putInt(ip).array());
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are an address", e);
    }
  }

  @Override
  public String toString() {
    return address().getHostAddress() + ":" + port;
  }
}
