package io.skymesh.node.model.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupHeaderTest {
  private static final GroupHeader HEADER = new GroupHeader(0xf102, 0x83040506, 0xff);
  private static final byte[] PACKET = {0x45, 0x00};

  /** The CRC is from Python's {@code zlib.crc32}. */
  @Test
  void theFieldsAreWhereTheDiagramHasThem() {
    assertThat(HexFormat.of().formatHex(HEADER.frame(PACKET, false)))
        .isEqualTo("f10283040506ff4500");
    assertThat(HexFormat.of().formatHex(HEADER.frame(PACKET, true)))
        .isEqualTo("f10283040506ffd9d329724500");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyHeaderAndPacketComesBack(boolean checked) {
    Random random = new Random(23);
    for (int i = 0; i < 1_000; i++) {
      GroupHeader header =
          new GroupHeader(random.nextInt(65_536), random.nextInt(), random.nextInt(256));
      byte[] packet = new byte[random.nextInt(1, 1_500)];
      random.nextBytes(packet);
      byte[] frame = header.frame(packet, checked);
      assertThat(GroupHeader.read(frame, checked)).isEqualTo(header);
      assertThat(Arrays.copyOfRange(frame, checked ? 11 : 7, frame.length)).isEqualTo(packet);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFrameWithoutAPacketIsRefused(boolean checked) {
    byte[] frame = HEADER.frame(new byte[0], checked);
    for (int length = 0; length <= frame.length; length++) {
      assertThat(GroupHeader.read(Arrays.copyOf(frame, length), checked)).isNull();
    }
  }

  @Test
  void theCrcFindsEveryFlippedBit() {
    for (int bit = 0; bit < 8 * (11 + PACKET.length); bit++) {
      byte[] frame = HEADER.frame(PACKET, true);
      frame[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(GroupHeader.read(frame, true)).as("bit %d", bit).isNull();
    }
  }
}
