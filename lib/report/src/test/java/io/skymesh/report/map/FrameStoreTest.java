package io.skymesh.report.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameStoreTest {
  @Test
  void framesCanBeReadInAnyOrderWhileOthersAreAdded() {
    Random random = new Random(1);
    FrameStore store = new FrameStore();
    List<String> added = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      added.add(("é" + i).repeat(random.nextInt(500)));
      store.add(added.getLast().getBytes(UTF_8));
      int index = random.nextInt(added.size());

      assertThat(store.get(index)).isEqualTo(added.get(index));
    }
  }
}
