package io.skymesh.node.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class Ipv4Test {
  private final Random random = new Random(3);

  private byte[] anyPacket(int payload) {
    byte[] packet =
        Ipv4.start(random.nextInt(), MeshAddress.of(1), Ipv4.UDP, random.nextInt(), payload);
    byte[] bytes = new byte[payload];
    random.nextBytes(bytes);
    Ipv4.payload(packet).put(bytes);
    return packet;
  }

  @Test
  void theChecksumIsThatOfRfc1071sExample() {
    byte[] bytes = HexFormat.of().parseHex("0001f203f4f5f6f7");
    assertThat(InternetChecksum.of(bytes, 0, 8)).isEqualTo((short) ~0xddf2);
    assertThat(InternetChecksum.of(bytes, 0, 3)).isEqualTo((short) ~0xf201);
  }

  @Test
  void anyFlippedHeaderBitMakesAPacketInvalid() {
    byte[] packet = anyPacket(40);
    assertThat(Ipv4.isValid(packet)).isTrue();
    for (int bit = 0; bit < 8 * Ipv4.HEADER_BYTES; bit++) {
      byte[] damaged = packet.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThat(Ipv4.isValid(damaged)).isFalse();
    }
  }

  @Test
  void fragmentsOfFragmentsFitAndMakeUpThePacket() {
    for (int i = 0; i < 300; i++) {
      byte[] packet = anyPacket(random.nextInt(1, 20_000));
      int mtu = random.nextInt(576, 1_600);
      List<byte[]> pieces =
          Ipv4.fragments(packet, random.nextInt(mtu, 9_001)).stream()
              .flatMap(piece -> Ipv4.fragments(piece, mtu).stream())
              .toList();
      ByteBuffer whole = ByteBuffer.allocate(packet.length - 20);
      for (byte[] piece : pieces) {
        assertThat(Ipv4.isValid(piece) && piece.length <= mtu).isTrue();
        int field = ByteBuffer.wrap(piece).getChar(6);
        assertThat(field & 0x1fff).isEqualTo(whole.position() / 8);
        whole.put(piece, 20, piece.length - 20);
        assertThat(field >> 13).isEqualTo(whole.hasRemaining() ? 1 : 0);
      }
      assertThat(whole.flip()).isEqualTo(Ipv4.payload(packet));
    }
  }

  @Test
  void aFingerprintIgnoresOnlyWhatARouterChanges() {
    byte[] packet = anyPacket(20);
    for (int at = 1; at < packet.length; at++) {
      byte[] changed = packet.clone();
      changed[at]++;
      assertThat(Ipv4.fingerprint(changed) == Ipv4.fingerprint(packet))
          .as("byte %d", at)
          .isEqualTo(Set.of(1, 8, 10, 11).contains(at));
    }
  }

  @Test
  void anIcmpErrorQuotesThePacketAndIsNeverAnsweredItself() {
    byte[] packet = anyPacket(2_000);
    byte[] error = IcmpErrors.tooBig(packet, 1_400);
    assertThat(error).hasSize(576);
    assertThat(HexFormat.of().formatHex(error, 20, 28)).matches("0304....00000578");
    assertThat(InternetChecksum.of(error, 20, 576)).isZero();
    assertThat(Arrays.copyOfRange(error, 28, 576)).isEqualTo(Arrays.copyOf(packet, 548));
    assertThat(Ipv4.destination(error)).isEqualTo(Ipv4.source(packet));
    assertThat(IcmpErrors.hostUnreachable(Ipv4.fragments(packet, 1_000).get(1))).isNull();
    for (int many : new int[] {0xe00000fb, 0xffffffff, 0xc613ffff}) {
      assertThat(IcmpErrors.hostUnreachable(Ipv4.start(1, many, Ipv4.UDP, 0, 8))).isNull();
    }
    byte[] icmp = Ipv4.start(1, 2, Ipv4.ICMP, 0, 8);
    assertThat(IcmpErrors.hostUnreachable(icmp)).isNotNull();
    icmp[20] = 3;
    assertThat(IcmpErrors.hostUnreachable(icmp)).isNull();
  }
}
