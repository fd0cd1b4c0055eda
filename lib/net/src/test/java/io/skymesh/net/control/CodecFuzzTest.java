package io.skymesh.net.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirCodec;
import io.skymesh.core.control.ControlMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * The fuzz target for the messages between roles. Whatever decodes must encode to bytes that decode
 * to the same message. {@code bench/fuzz} runs this class under Jazzer.
 */
public class CodecFuzzTest {
  private static final boolean AIR = "air".equals(System.getProperty("fuzz.case"));
  private static final List<byte[]> CONTROL =
      RecordCodecTest.kinds().map(CodecFuzzTest::sample).toList();

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (AIR) {
      checkAir(bytes);
    } else {
      checkControl(bytes);
    }
  }

  private static byte[] sample(Class<?> kind) {
    try {
      return ControlCodec.encode((ControlMessage) new RecordCodecTest().any(kind));
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static boolean checkAir(byte[] bytes) {
    AirCodec.Envelope message = AirCodec.decode(ByteBuffer.wrap(bytes));
    if (message != null) {
      assertThat(encode(AirCodec.decode(encode(message)))).isEqualTo(encode(message));
    }
    return message != null;
  }

  private static ByteBuffer encode(AirCodec.Envelope message) {
    ByteBuffer out = ByteBuffer.allocate(AirCodec.MAX_BYTES);
    AirCodec.encode(message, out);
    return out.flip();
  }

  /**
   * The first byte of the input chooses a valid message, because no fuzzer would guess a record's
   * name. The other bytes flip bits of that message.
   */
  private static boolean checkControl(byte[] input) throws IOException {
    byte[] valid =
        CONTROL.get(input.length == 0 ? 0 : Byte.toUnsignedInt(input[0]) % CONTROL.size());
    byte[] bytes = Arrays.copyOf(valid, Math.max(valid.length, input.length - 1));
    for (int i = 1; i < input.length; i++) {
      bytes[i - 1] ^= input[i];
    }
    List<ControlMessage> messages;
    try {
      messages = ControlCodecTest.read(bytes, 7, false);
    } catch (IOException _) {
      return false;
    }
    for (ControlMessage message : messages) {
      byte[] again = ControlCodec.encode(message);
      assertThat(
              ControlCodecTest.read(again, again.length, true).stream().map(ControlCodec::encode))
          .containsExactly(again);
    }
    return !messages.isEmpty();
  }

  @Test
  void whatIsNotRefusedSurvivesARoundTrip() throws IOException {
    Random random = new Random(10);
    Set<List<Boolean>> outcomes = new HashSet<>();
    for (int i = 0; i < 2_000; i++) {
      byte[] air = Arrays.copyOf(new byte[] {'S', 'M', 1, (byte) random.nextInt(13)}, 70);
      air[random.nextInt(air.length)] = (byte) random.nextInt();
      byte[] control = new byte[2 + random.nextInt(40)];
      control[0] = (byte) i;
      control[control.length - 1] = (byte) random.nextInt();
      outcomes.add(List.of(checkAir(air), checkControl(control)));
    }
    assertThat(outcomes).as("each is both taken and refused").hasSize(4);
  }

  /** A round trip alone would pass a decoder that refuses whole kinds of message. */
  @Test
  void everyUndamagedControlMessageIsTaken() throws IOException {
    for (int kind = 0; kind < CONTROL.size(); kind++) {
      assertThat(checkControl(new byte[] {(byte) kind})).as("kind %d", kind).isTrue();
    }
  }
}
