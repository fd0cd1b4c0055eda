package io.skymesh.core.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ipv6Test {
  private static Ipv6.Address parse(String text) {
    return Ipv6.Address.read(Inet6Address.ofLiteral(text).getAddress(), 0);
  }

  /** The first six are the examples in section 4 of RFC 5952. */
  @ParameterizedTest
  @CsvSource({
    "2001:0db8::0001, 2001:db8::1",
    "2001:db8:0:0:0:0:2:1, 2001:db8::2:1",
    "2001:db8::0:1, 2001:db8::1",
    "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
    "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
    "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
    "2001:DB8:AAAA:BBBB:CCCC:DDDD:EEEE:FFFF, 2001:db8:aaaa:bbbb:cccc:dddd:eeee:ffff",
    "0:0:0:0:0:0:0:0, ::",
    "0:0:0:0:0:0:0:1, ::1",
    "fe80:0:0:0:0:0:0:0, fe80::"
  })
  void anAddressHasTheTextOfRfc5952(String given, String canonical) {
    assertThat(parse(given).text()).isEqualTo(canonical);
  }

  @Test
  void theJdkReadsEveryTextBackAndNoTextCouldBeShorter() {
    Random random = new Random(23);
    for (int i = 0; i < 5_000; i++) {
      ByteBuffer words = ByteBuffer.allocate(16);
      while (words.hasRemaining()) {
        words.putShort((short) (random.nextBoolean() ? 0 : random.nextInt(0xffff) >> (i % 16)));
      }
      String text = Ipv6.Address.read(words.array(), 0).text();
      assertThat(InetAddress.ofLiteral(text).getAddress()).as(text).isEqualTo(words.array());
      assertThat(text).doesNotContainPattern("[A-F]|\\b0\\w|\\b0::|::0\\b");
      assertThat(text.contains("::") || !text.matches(".*\\b0:0\\b.*")).as(text).isTrue();
    }
  }

  @Test
  void anIpv4AddressKeepsItsDottedText() {
    assertThat(Ipv6.Address.ofIpv4(0xef010203).text()).isEqualTo("239.1.2.3");
    assertThat(Ipv6.Address.ofIpv4(-1).text()).isEqualTo("255.255.255.255");
  }

  @ParameterizedTest
  @CsvSource({
    "fd73:6b79::1, 0",
    "fd73:6b79::12c, 299",
    "fe80::12c, 299",
    "fd73:6b79::12d, -1",
    "fd73:6b79::, -1",
    "fd73:6b79::1:0:1, -1",
    "fd73:6b79::8000:0:0:1, -1",
    "fd73:6b79:0:1::1, -1",
    "ff02::1, -1"
  })
  void anAddressNamesOneOfThreeHundredNodesOrNone(String address, int node) {
    assertThat(MeshIpv6.node(parse(address), 300)).isEqualTo(node);
  }
}
