package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Serves each sender's frames one at a time. What has happened on the air cannot be undone, so a
 * frame that the host brings late starts from the present, and the difference counts as the host's.
 */
abstract class QueuedMac implements Mac {
  final ChannelContext context;
  final OmniPaths paths;
  private final FrameQueue[] queues;
  private final BitSet serving = new BitSet();

  QueuedMac(ChannelContext context, OmniPaths paths) {
    this.context = context;
    this.paths = paths;
    queues = new FrameQueue[context.fleet.size()];
    Arrays.setAll(queues, _ -> new FrameQueue(paths.radio));
  }

  /** Starts on a sender's next frame. When that is done with, {@link #serveNext} must follow. */
  abstract void serve(Frame frame, long timeNs);

  @Override
  public final void offer(Frame frame, long atNs) {
    long timeNs = Math.max(atNs, context.nowNs());
    context.hold(frame.slipped(atNs, timeNs), timeNs, this::admit);
  }

  @Override
  public long packetsHeld() {
    return Arrays.stream(queues).mapToLong(FrameQueue::packets).sum();
  }

  @Override
  public final int waiting(int node) {
    return queues[node].size();
  }

  final void serveNext(int node, long timeNs) {
    Frame next = queues[node].poll();
    serving.set(node, next != null);
    if (next != null) {
      serve(next, timeNs);
    }
  }

  /** Drops a frame that has not been on the air, and goes on to the next. */
  final void discard(Frame frame, long timeNs, DropReason reason) {
    context.log.unsent(frame, timeNs, reason);
    context.eventQueue.at(timeNs, _ -> serveNext(frame.from(), timeNs));
  }

  final List<Frame> withdraw(int from, int to) {
    return queues[from].withdraw(to);
  }

  private void admit(Frame frame, long timeNs) {
    if (!serving.get(frame.from())) {
      serving.set(frame.from());
      serve(frame, timeNs);
      return;
    }
    Frame loser = queues[frame.from()].add(frame);
    if (loser != null) {
      context.log.unsent(loser, timeNs, DropReason.QUEUE_FULL);
    }
  }
}
