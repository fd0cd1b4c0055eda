package io.skymesh.channel.model.omni;

import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.RadioSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait at one sender. With priorities, control frames go first and urgent packets
 * next.
 */
final class FrameQueue {
  private final RadioSpec radio;
  private final List<Deque<Frame>> classes =
      List.of(new ArrayDeque<>(1), new ArrayDeque<>(1), new ArrayDeque<>(1));

  FrameQueue(RadioSpec radio) {
    this.radio = radio;
  }

  /**
   * Adds a frame. If the queue is then too long, this removes and returns the newest frame of the
   * lowest class.
   */
  @Nullable Frame add(Frame frame) {
    classes.get(rank(frame)).addLast(frame);
    if (size() > radio.queueFrames()) {
      for (Deque<Frame> frames : classes.reversed()) {
        if (!frames.isEmpty()) {
          return frames.removeLast();
        }
      }
    }
    return null;
  }

  @Nullable Frame poll() {
    for (Deque<Frame> frames : classes) {
      if (!frames.isEmpty()) {
        return frames.removeFirst();
      }
    }
    return null;
  }

  /** Takes out all the frames for one neighbour. */
  List<Frame> withdraw(int to) {
    List<Frame> found =
        classes.stream().flatMap(Deque::stream).filter(frame -> frame.to() == to).toList();
    classes.forEach(frames -> frames.removeIf(frame -> frame.to() == to));
    return found;
  }

  int size() {
    return classes.stream().mapToInt(Deque::size).sum();
  }

  Stream<Frame> dataFrames() {
    return classes.stream().flatMap(Deque::stream).filter(Frame::carriesData);
  }

  private int rank(Frame frame) {
    if (!radio.omni().priorities() || !(frame.carriesData() || frame.carriesGroupPacket())) {
      return 0;
    }
    return frame.trace().isUrgent(frame.bytes()) ? 1 : 2;
  }
}
