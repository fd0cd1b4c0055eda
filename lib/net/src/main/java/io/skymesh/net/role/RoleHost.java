package io.skymesh.net.role;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.core.time.TimeMapping;
import io.skymesh.net.clock.FixedScaleClock;
import io.skymesh.net.clock.RoleClock;
import io.skymesh.net.clock.WallClock;
import io.skymesh.net.control.ControlLink;
import io.skymesh.net.control.TcpControlLink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a role's {@link StateMachine} in real time, as the controller directs. The machine and all
 * calls to the {@link Role} are on one event loop.
 */
public final class RoleHost implements WallClock {

  private final EventLoop loop;
  private final ControlLink link;
  private final Role role;
  private @Nullable StateMachine machine;
  private @Nullable RoleClock clock;
  private boolean halted;
  private @Nullable ScheduledFuture<?> heartbeats;
  private long heartbeatCount;
  private final DeadlineTimer timer;
  private long timerDueNs = Nanos.NEVER;

  /** The behaviour that differs between a node and the channel emulator. */
  public interface Role {
    /**
     * Returns the role's first message to the controller, given the local address of the
     * connection.
     */
    ControlMessage hello(InetAddress local);

    /** Handles any message except those that start, retime, poll or end the run. */
    void onControl(ControlMessage message) throws IOException;

    /**
     * Returns the role's counts, or null if the role is not set up yet.
     *
     * @param wanted false if the counts will not be sent, and only refresh the role's metrics
     */
    @Nullable ControlMessage counts(int round, boolean halted, boolean wanted);

    /** Returns the role's clock for a run with elastic time, which has reached the given time. */
    RoleClock elasticClock(long timeNs);

    /** Sends what the machine has emitted. */
    void flush();

    /** Is called at each heartbeat, for as long as the role is running. */
    default void onHeartbeat() {}
  }

  /**
   * Makes a host that does nothing until {@link #open}.
   *
   * @param controlLoop the loop for the connection to the controller
   */
  public RoleHost(EventLoop loop, EventLoop controlLoop, InetSocketAddress controller, Role role) {
    this(loop, listener -> new TcpControlLink(controlLoop, controller, listener), role);
  }

  /** Creates a host with any link to the controller, so that a test needs no socket. */
  RoleHost(EventLoop loop, Function<ControlLink.Listener, ControlLink> linkFactory, Role role) {
    this.loop = loop;
    this.role = role;
    timer = new DeadlineTimer(loop, this::onTimer);
    this.link =
        linkFactory.apply(
            new ControlLink.Listener() {
              @Override
              public void onConnected(InetAddress local) {
                execute(() -> send(role.hello(local)));
              }

              @Override
              public void onMessage(ControlMessage message) {
                execute(() -> handle(message));
              }
            });
  }

  public void open() {
    // Until the controller assigns each role a phase, a random one spreads their heartbeats out.
    open(ThreadLocalRandom.current().nextDouble());
  }

  void open(double phase) {
    link.open();
    loop.execute(
        () ->
            scheduleHeartbeats(
                ReportInterval.of(ReportInterval.WAITING_REPORT_S).withPhase(phase)));
  }

  /** Completes when the controller ends the run, and fails if the run or this role does. */
  public CompletableFuture<Void> done() {
    return link.done();
  }

  /** Completes when the connection to the controller ends, which may be long after the run. */
  public CompletableFuture<Void> controllerGone() {
    return link.closed();
  }

  /**
   * Keeps a container's process alive until the controller goes away. If the process ended with a
   * failed run, the container would be restarted over and over. Afterwards this method throws the
   * role's failure, unless the cause was a silent controller, which is not this container's fault.
   */
  public static void linger(CompletableFuture<Void> done, CompletableFuture<Void> controllerGone) {
    try {
      done.join();
      controllerGone.join();
    } catch (CompletionException e) {
      Throwable failure = Objects.requireNonNullElse(e.getCause(), e);
      System.err.println("This role's run is over: " + RunFailedException.describe(failure));
      controllerGone.join();
      if (!(failure.getCause() instanceof TimeoutException)) {
        throw e;
      }
    }
  }

  public EventLoop loop() {
    return loop;
  }

  /**
   * Makes the host spin just before each deadline. That suits the emulator, whose timing affects
   * every frame.
   */
  public void enableBusyWait() {
    timer.enableBusyWait();
  }

  /** Gives the host the machine to run once time starts. */
  public void drive(StateMachine toDrive) {
    machine = toDrive;
  }

  public void send(ControlMessage message) {
    link.send(message);
  }

  /**
   * Returns whether the role still handles frames, which it does until it is halted or the run
   * ends.
   */
  public boolean running() {
    return !halted && !link.isOver();
  }

  /** Whether scenario time has been set. */
  public boolean started() {
    return clock != null;
  }

  /** The role's clock, once {@link #started}. */
  public RoleClock clock() {
    return Objects.requireNonNull(clock, "time has started");
  }

  /** Scenario time, or 0 until {@link #started}. */
  public long nowNs() {
    return clock == null ? 0 : clock.nowNs();
  }

  /**
   * Does the work that is due, schedules the next wake-up, and sends the messages that the work
   * produced.
   */
  public void turn() {
    advance();
    role.flush();
  }

  /** Does the same as {@link #turn}, but leaves the sending to the caller. */
  public void advance() {
    StateMachine driven = machine;
    if (driven != null && started() && running()) {
      guard(() -> driven.advance(nowNs()));
    }
    rearm();
  }

  /**
   * Schedules the next wake-up. Call this after anything that may have changed the machine's next
   * deadline.
   */
  public void rearm() {
    if (clock != null && !running()) {
      clock.halt();
    } else if (clock != null && machine != null) {
      clock.arm(machine);
    }
  }

  @Override
  public long clockNs() {
    return link.controllerNowNs();
  }

  @Override
  public void wakeAt(long clockNs) {
    if (clockNs < timerDueNs) {
      timerDueNs = clockNs;
      timer.setAfter(clockNs - clockNs());
    }
  }

  /**
   * Runs some of the role's work. If the work throws, the run fails with the exception's message.
   */
  public void guard(Runnable work) {
    try {
      work.run();
    } catch (RunFailedException e) {
      link.fail(e);
    } catch (RuntimeException e) {
      link.fail(RunFailedException.internal(e));
    }
  }

  private void execute(Runnable work) {
    if (!loop.isShuttingDown()) {
      loop.execute(() -> guard(work));
    }
  }

  private void handle(ControlMessage message) {
    switch (message) {
      case ControlMessage.Start start -> {
        TimeMapping timeMapping = start.timeMapping();
        clock =
            timeMapping == null
                ? role.elasticClock(start.timeNs())
                : new FixedScaleClock(this, timeMapping);
        scheduleHeartbeats(start.pace());
      }
      case ControlMessage.Retime change -> {
        if (clock instanceof FixedScaleClock fixed) {
          fixed.retime(change.timeMapping());
        }
      }
      case ControlMessage.Poll poll -> {
        halted |= poll.halt();
        Optional.ofNullable(role.counts(poll.round(), poll.halt(), true)).ifPresent(link::send);
      }
      default -> {
        try {
          role.onControl(message);
        } catch (IOException e) {
          throw new RunFailedException("cannot set up its UDP socket", e);
        }
      }
    }
    turn();
  }

  private void scheduleHeartbeats(ReportInterval interval) {
    heartbeatCount = 0;
    if (heartbeats != null) {
      heartbeats.cancel(false);
    }
    heartbeats =
        loop.scheduleAtFixedRate(
            () -> guard(() -> heartbeat(interval.reportsAt(heartbeatCount++))),
            interval.firstRenewalMs(),
            1_000L * interval.renewS(),
            TimeUnit.MILLISECONDS);
  }

  private void heartbeat(boolean wanted) {
    link.checkSilence();
    ControlMessage report = null;
    if (machine != null && running()) {
      ControlMessage counts = role.counts(ControlMessage.UNASKED, false, wanted);
      report = wanted ? counts : null;
      role.onHeartbeat();
    }
    link.heartbeat(report);
  }

  private void onTimer() {
    timerDueNs = Nanos.NEVER;
    turn();
  }
}
