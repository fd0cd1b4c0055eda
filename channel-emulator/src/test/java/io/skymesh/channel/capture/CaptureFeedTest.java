package io.skymesh.channel.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CaptureFeedTest {
  private final List<ControlMessage.CaptureChunk> chunks = new ArrayList<>();
  private final CaptureFeed feed = new CaptureFeed(1, chunks::add);

  private long bytesSent() {
    feed.flush();
    return chunks.stream().mapToLong(chunk -> chunk.records().length).sum();
  }

  @Test
  void dropsAndCountsWhatTheReaderHasNoRoomForAndGoesOnWhenItHas() {
    int fitting = CaptureFeed.WINDOW_BYTES / 1_024;
    IntStream.range(0, fitting + 10).forEach(_ -> feed.accept(new byte[1_024]));
    assertThat(bytesSent()).isEqualTo(CaptureFeed.WINDOW_BYTES);
    assertThat(chunks.getLast().lost()).isEqualTo(10);

    feed.onRead(2_048);
    IntStream.range(0, 3).forEach(_ -> feed.accept(new byte[1_024]));
    assertThat(bytesSent()).isEqualTo(CaptureFeed.WINDOW_BYTES + 2_048);
    assertThat(chunks.getLast().lost()).isEqualTo(11);
  }
}
