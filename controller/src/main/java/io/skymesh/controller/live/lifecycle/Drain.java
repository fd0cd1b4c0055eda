package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings a run to its end without losing frames. The model stops at the scenario's last instant,
 * but a host that is behind still has frames in its sockets. The roles are therefore polled until
 * their message counts stop changing, and only then are they halted. A message that is still
 * missing after that was lost by the host.
 */
public final class Drain {
  private static final long POLL_INTERVAL_NS = 100 * Nanos.MILLISECOND;
  private static final long DRAIN_TIMEOUT_NS = 5 * Nanos.SECOND;
  private static final long HALT_TIMEOUT_NS = 60 * Nanos.SECOND;

  /**
   * If messages are missing, the counts must stay the same for this many polls, to give the
   * messages time to arrive.
   */
  private static final int QUIET_ROUNDS_WITH_LOSS = 4;

  private final RoleRegistry roles;
  private final long startNs;
  private int round;
  private long polledNs;
  private boolean halting;
  private int quietRounds;
  private List<Long> lastMessageCounts = List.of();

  public Drain(RoleRegistry roles, long nowNs) {
    this.roles = roles;
    this.startNs = nowNs;
    poll(nowNs);
  }

  /**
   * Polls the roles again when that is due.
   *
   * @param anySilent whether a role is silent; {@link SilenceDetector} has its own timeout for
   *     that, so the halt timeout does not run meanwhile
   * @return the final counts once all roles have halted, and null until then
   */
  public @Nullable RunStats advance(long nowNs, boolean anySilent) {
    polledNs = anySilent && halting ? nowNs : polledNs;
    List<Registration> unanswered =
        roles.all().filter(registration -> registration.round() < round).toList();
    RunStats totals = unanswered.isEmpty() ? roles.totals() : null;
    if (halting) {
      if (totals == null && nowNs - polledNs > HALT_TIMEOUT_NS) {
        throw new RunFailedException(roles.name(unanswered.getFirst()) + " does not answer");
      }
      return totals;
    }
    if (nowNs - startNs > DRAIN_TIMEOUT_NS) {
      halting = true;
      poll(nowNs);
    } else if (totals != null && nowNs - polledNs >= POLL_INTERVAL_NS) {
      halting = isQuiescent(totals);
      poll(nowNs);
    }
    return null;
  }

  private boolean isQuiescent(RunStats totals) {
    long sent = totals.get(Counter.MESSAGES_SENT);
    long received = totals.get(Counter.MESSAGES_RECEIVED);
    List<Long> messageCounts = List.of(sent, received);
    quietRounds =
        totals.finished() && messageCounts.equals(lastMessageCounts) ? quietRounds + 1 : 0;
    lastMessageCounts = messageCounts;
    return quietRounds >= (sent == received ? 1 : QUIET_ROUNDS_WITH_LOSS);
  }

  private void poll(long nowNs) {
    polledNs = nowNs;
    ControlMessage.Poll poll = new ControlMessage.Poll(++round, halting);
    roles.all().forEach(registration -> registration.send(poll));
  }
}
