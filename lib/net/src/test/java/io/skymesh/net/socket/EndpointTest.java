package io.skymesh.net.socket;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.net.udp.SockAddr;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.255, true, 192.0.2.255:65535",
    "0.0.0.0, true, 0.0.0.0:65535",
    "::ffff:192.0.2.1, true, 192.0.2.1:65535",
    "::, false, [::]:65535",
    "2001:db8:0:0:0:ffff:c000:201, false, [2001:db8::ffff:c000:201]:65535",
    "fe80::1%1, false, [fe80::1]:65535"
  })
  void keepsItsAddressAndFamilyThroughASocketAddress(String literal, boolean ipv4, String text) {
    Endpoint endpoint = Endpoint.of(literal, 65_535);
    assertThat(endpoint).hasToString(text);
    assertThat(endpoint.isIpv4()).isEqualTo(ipv4);
    assertThat(endpoint.address()).isEqualTo(InetAddress.ofLiteral(literal));
    assertThat(SockAddr.get(ByteBuffer.wrap(SockAddr.of(endpoint)), 0)).isEqualTo(endpoint);
  }
}
