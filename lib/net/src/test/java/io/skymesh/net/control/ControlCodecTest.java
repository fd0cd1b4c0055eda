package io.skymesh.net.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.control.ControlMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ControlCodecTest {
  /** Decodes a stream that arrives in pieces of the given size. */
  static List<ControlMessage> read(byte[] stream, int piece, boolean trusted) throws IOException {
    ControlCodec codec = new ControlCodec(() -> trusted);
    List<ControlMessage> messages = new ArrayList<>();
    for (int at = 0; at < stream.length; at += piece) {
      ByteBuffer bytes = ByteBuffer.wrap(stream, at, Math.min(piece, stream.length - at));
      for (ControlMessage one = codec.decode(bytes); one != null; one = codec.decode(bytes)) {
        messages.add(one);
      }
      assertThat(bytes.hasRemaining()).isFalse();
    }
    return messages;
  }

  @Test
  void messagesComeWholeHoweverTheStreamIsCut() throws IOException {
    Random random = new Random(3);
    List<ControlMessage> sent = new ArrayList<>();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    for (int i = 0; i < 50; i++) {
      sent.add(
          random.nextBoolean()
              ? new ControlMessage.Ping(random.nextLong())
              : new ControlMessage.Failed("x".repeat(random.nextInt(300))));
      stream.write(ControlCodec.encode(sent.getLast()));
    }
    for (int piece : new int[] {1, 2, 3, 4, 5, 17, 1_000, stream.size()}) {
      assertThat(read(stream.toByteArray(), piece, false)).isEqualTo(sent);
    }
  }

  @Test
  void anUnregisteredPeerMaySendNoMoreThanTheLengthOfAHello() throws IOException {
    assertThat(read(new byte[] {0, 0, 0x40, 0}, 4, false)).isEmpty();
    byte[] longer = {0, 0, 0x40, 1};
    assertThatThrownBy(() -> read(longer, 4, false)).hasMessageContaining("too long");
    assertThat(read(longer, 4, true)).isEmpty();
  }

  @Test
  void nobodyMaySendMoreThan256MibOrANegativeLength() {
    assertThatThrownBy(() -> read(new byte[] {0x10, 0, 0, 1}, 4, true))
        .hasMessageContaining("too long");
    assertThatThrownBy(() -> read(new byte[] {-1, -1, -1, -1}, 4, true))
        .hasMessageContaining("too long");
  }
}
