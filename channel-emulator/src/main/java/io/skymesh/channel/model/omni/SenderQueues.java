package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Ingress;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.RadioSpec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/** The queues of all senders on one radio. Each sender's frames are served one at a time. */
final class SenderQueues implements MacHost {
  private final ChannelContext context;
  private final Ingress ingress;
  private final ObjLongConsumer<Frame> server;
  private final ObjLongConsumer<Frame> enqueue = this::enqueue;
  private final FrameQueue[] queues;
  private final BitSet serving = new BitSet();

  /**
   * Makes empty queues.
   *
   * @param server starts on a frame, and calls {@link #serveNext} when it is done with the frame
   */
  SenderQueues(
      ChannelContext context, Ingress ingress, RadioSpec radio, ObjLongConsumer<Frame> server) {
    this.context = context;
    this.ingress = ingress;
    this.server = server;
    queues = new FrameQueue[context.fleet.size()];
    Arrays.setAll(queues, _ -> new FrameQueue(radio));
  }

  @Override
  public void offer(Frame frame, long stampNs) {
    ingress.admit(frame, stampNs, enqueue);
  }

  @Override
  public Stream<Frame> heldDataFrames() {
    return Arrays.stream(queues).flatMap(FrameQueue::dataFrames);
  }

  @Override
  public int waiting(int node) {
    return queues[node].size();
  }

  void serveNext(int node, long timeNs) {
    Frame next = queues[node].poll();
    serving.set(node, next != null);
    if (next != null) {
      server.accept(next, timeNs);
    }
  }

  /** Takes out all the frames that wait at one node for one neighbour. */
  List<Frame> withdraw(int from, int to) {
    return queues[from].withdraw(to);
  }

  private void enqueue(Frame frame, long timeNs) {
    if (!serving.get(frame.from())) {
      serving.set(frame.from());
      server.accept(frame, timeNs);
      return;
    }
    Frame dropped = queues[frame.from()].add(frame);
    if (dropped != null) {
      context.log.unsent(dropped, timeNs, DropReason.QUEUE_FULL);
    }
  }
}
