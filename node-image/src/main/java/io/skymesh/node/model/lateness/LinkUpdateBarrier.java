package io.skymesh.node.model.lateness;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Marks the time that a node must not pass until the channel has told it of its new links.
 *
 * <p>When terminals turn at an epoch, the channel sends a link update that is due at that epoch. In
 * {@code sim} the update comes before anything else. On a late host, a node that went on without it
 * would route with its old links gone and no new ones.
 */
final class LinkUpdateBarrier {
  /** The wait ends after this long, because the host may have lost the update. */
  static final long TIMEOUT_NS = 250 * Nanos.MILLISECOND;

  private int @Nullable [] targets;
  private long timeNs = Nanos.NEVER;

  /** The epoch whose link update has not come yet, or {@link Nanos#NEVER}. */
  long timeNs() {
    return timeNs;
  }

  /** Sets the barrier if the command turns a terminal. At first, terminals point at nobody. */
  void onCommand(AirMessage.Point command) {
    boolean unchanged =
        targets == null
            ? Arrays.stream(command.targets()).allMatch(target -> target == AirMessage.NOBODY)
            : Arrays.equals(command.targets(), targets);
    timeNs = unchanged ? Nanos.NEVER : command.effectiveNs();
    targets = command.targets();
  }

  /** Lifts the barrier if it is at or before the given time. */
  void liftUpTo(long untilNs) {
    if (untilNs >= timeNs) {
      timeNs = Nanos.NEVER;
    }
  }
}
