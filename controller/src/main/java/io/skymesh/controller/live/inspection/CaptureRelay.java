package io.skymesh.controller.live.inspection;

import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.control.ControlMessage;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Relays live captures from the emulator to their readers. It also tells the emulator how much each
 * reader has consumed, which provides flow control.
 */
public final class CaptureRelay {
  private static final int MAX_CAPTURES = 8;

  private final Map<Integer, Open> open = new TreeMap<>();
  private final List<RoleConnection> shards = new ArrayList<>();
  private int lastId;
  private boolean ended;

  /** A client that has asked for a capture. */
  public interface Reader {
    /**
     * Receives whole pcap records and the number lost so far. It must run {@code written} once it
     * has passed the records on.
     */
    void write(byte[] records, long lost, Runnable written);

    /**
     * Is called when the run ends. The argument is the cause if the run failed, and null otherwise.
     */
    void end(@Nullable String failure);
  }

  private record Open(
      CaptureSpec spec, Reader reader, IdentityHashMap<RoleConnection, Long> lostByShard) {}

  /** Starts a capture as soon as the emulator is there, and returns a task that stops it. */
  public Runnable open(CaptureSpec spec, Reader reader) {
    if (ended || open.size() == MAX_CAPTURES) {
      throw new RunFailedException(
          ended ? "the run has ended" : "over the limit of " + MAX_CAPTURES + " captures at once");
    }
    int capture = ++lastId;
    open.put(capture, new Open(spec, reader, new IdentityHashMap<>()));
    send(new ControlMessage.CaptureStart(capture, spec));
    return () -> {
      open.remove(capture);
      send(new ControlMessage.CaptureStop(capture));
    };
  }

  public void onShard(RoleConnection shard) {
    shards.add(shard);
    open.forEach(
        (capture, waiting) -> shard.send(new ControlMessage.CaptureStart(capture, waiting.spec())));
  }

  public void onChunk(RoleConnection shard, ControlMessage.CaptureChunk chunk) {
    Open capture = open.get(chunk.capture());
    ControlMessage read = new ControlMessage.CaptureRead(chunk.capture(), chunk.records().length);
    if (capture != null) {
      capture.lostByShard().put(shard, chunk.lost());
      long lost = capture.lostByShard().values().stream().mapToLong(Long::longValue).sum();
      capture.reader().write(chunk.records(), lost, () -> shard.send(read));
    }
  }

  public void end(@Nullable String failure) {
    ended = true;
    List.copyOf(open.values()).forEach(capture -> capture.reader().end(failure));
  }

  private void send(ControlMessage message) {
    if (!ended) {
      shards.forEach(shard -> shard.send(message));
    }
  }
}
