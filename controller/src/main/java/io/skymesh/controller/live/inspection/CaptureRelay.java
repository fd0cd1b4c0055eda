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

/** Passes live captures from the emulator to their readers, and the readers' progress back. */
public final class CaptureRelay {
  private static final int MAX_CAPTURES = 8;

  private final Map<Integer, Open> open = new TreeMap<>();
  private final List<RoleConnection> shards = new ArrayList<>();
  private int lastId;
  private boolean ended;

  /** Someone who has asked for a capture. */
  public interface Reader {
    /**
     * Takes whole records and the count of those lost so far, and says when it has passed them on.
     */
    void write(byte[] records, long lost, Runnable written);

    /** The run is over; with a cause if it failed. */
    void end(@Nullable String failure);
  }

  private record Open(
      CaptureSpec spec, Reader reader, IdentityHashMap<RoleConnection, Long> lostByShard) {}

  /** Starts a capture, now or as soon as there is an emulator, and gives the way to stop it. */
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
