package io.skymesh.net.control;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A role's connection to the controller. Any thread may call its methods. */
public interface ControlLink {
  /** Receives the events of a link, on the link's own thread. */
  interface Listener {
    /** Called once the connection is up and the controller's clock is known. */
    void onConnected(InetAddress local);

    /** Called for each message, except for those that end the run. */
    void onMessage(ControlMessage message);
  }

  /** Starts to connect. */
  void open();

  /** Completes when the controller ends the run, and fails if the run or this role fails. */
  CompletableFuture<Void> done();

  /** Completes when the connection has ended. */
  CompletableFuture<Void> closed();

  /** Returns an estimate of the controller's clock. */
  long controllerNowNs();

  /** Sends a message. It is dropped if no connection has been made. */
  void send(ControlMessage message);

  /** Shows the controller that this role is alive. A report, if given, goes in the same write. */
  void heartbeat(@Nullable ControlMessage report);

  /** Fails this role if the controller has left heartbeats unanswered for too long. */
  void checkSilence();

  /** Reports a failure to the controller, and ends this role. Only the first failure counts. */
  void fail(RunFailedException cause);

  /** Returns whether the run has ended or this role has failed. */
  boolean isOver();
}
