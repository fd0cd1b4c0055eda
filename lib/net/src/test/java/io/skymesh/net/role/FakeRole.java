package io.skymesh.net.role;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.StateMachine;
import io.skymesh.net.clock.RoleClock;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

/** A role that records what its host asks of it. */
final class FakeRole implements RoleHost.Role {
  final HeldClock clock = new HeldClock();
  final List<ControlMessage> received = new ArrayList<>();
  final List<Boolean> countsWanted = new ArrayList<>();
  boolean setUp = true;
  int flushes;
  int heartbeats;
  IOException controlFailure;
  RuntimeException heartbeatFailure;

  @Override
  public ControlMessage hello(InetAddress local) {
    return new ControlMessage.ChannelHello(ControlMessage.PROTOCOL, "", local.getHostAddress());
  }

  @Override
  public void onControl(ControlMessage message) throws IOException {
    if (controlFailure != null) {
      throw controlFailure;
    }
    received.add(message);
  }

  @Override
  public ControlMessage counts(int round, boolean halted, boolean wanted) {
    countsWanted.add(wanted);
    return setUp ? new ControlMessage.NodeCounts(round, halted, null) : null;
  }

  @Override
  public RoleClock elasticClock(long timeNs) {
    clock.timeNs = timeNs;
    return clock;
  }

  @Override
  public void flush() {
    flushes++;
  }

  @Override
  public void onHeartbeat() {
    heartbeats++;
    if (heartbeatFailure != null) {
      throw heartbeatFailure;
    }
  }

  /** An elastic clock that is held at one time. */
  static final class HeldClock implements RoleClock {
    long timeNs;
    long armedNs;
    boolean halted;

    @Override
    public long nowNs() {
      return timeNs;
    }

    @Override
    public void arm(StateMachine machine) {
      armedNs = machine.nextDeadlineNs();
    }

    @Override
    public void halt() {
      halted = true;
    }
  }
}
