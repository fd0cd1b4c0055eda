package io.skymesh.core.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.RunFailedException;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PcapTest {
  @Test
  void splitsRecordsAsTheyWereMadeAndRefusesACutOne() {
    Random random = new Random(13);
    for (int i = 0; i < 500; i++) {
      List<byte[]> records = new ArrayList<>();
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      for (int count = random.nextInt(1, 6); count > 0; count--) {
        byte[] bytes = new byte[random.nextInt(2, 200)];
        random.nextBytes(bytes);
        records.add(Pcap.record(random.nextLong(1L << 52), bytes, 1, bytes.length - 1));
        assertThat(Pcap.ipPacket(View.IP, records.getLast()))
            .isEqualTo(Arrays.copyOfRange(bytes, 1, bytes.length));
        all.writeBytes(records.getLast());
      }
      assertThat(Pcap.split(all.toByteArray())).containsExactlyElementsOf(records);
      byte[] cut =
          Arrays.copyOf(
              all.toByteArray(), all.size() - random.nextInt(1, records.getLast().length));
      assertThatThrownBy(() -> Pcap.split(cut)).isInstanceOf(RunFailedException.class);
    }
  }
}
