package io.skymesh.radio.mac;

import io.skymesh.api.mac.MacContext;
import io.skymesh.api.mac.MacFrame;
import io.skymesh.api.mac.MacStation;
import io.skymesh.core.time.EventQueue;

/**
 * One station of {@link CsmaMac}. Every station that senses a unicast frame stays silent until an
 * acknowledgement could have crossed the longest range, and the sender waits equally long for it.
 */
final class CsmaStation implements MacStation {
  private static final int HEADER_BYTES = 28;
  private static final int ACK_BYTES = 14;
  private static final int ACK = 1;

  private final MacContext node;
  private final Parameters parameters;
  private final Backoff backoff;
  private final long difsNs;
  private final long ackNs;
  private final long ackTimeoutNs;
  private final EventQueue.Task backoffTimer = this::onBackoffTimer;
  private final EventQueue.Task attemptTimer = this::onAttemptOver;

  private long frameNs;
  private boolean needsAck;
  private int window;
  private int retries;
  private boolean contending;

  /** The end of a busy period that began too late to stop this station's countdown. */
  private long undetectedUntilNs = Long.MIN_VALUE;

  record Parameters(long slotNs, long sifsNs, long preambleNs, int cwMin, int cwMax, int retries) {}

  CsmaStation(MacContext node, Parameters parameters) {
    this.node = node;
    this.parameters = parameters;
    backoff = new Backoff(parameters.slotNs(), node.random());
    window = parameters.cwMin();
    difsNs = parameters.sifsNs() + 2 * parameters.slotNs();
    ackNs = parameters.preambleNs() + node.serialisationNs(ACK_BYTES);
    // The last nanosecond lets an acknowledgement from the very edge of the range count.
    ackTimeoutNs = parameters.sifsNs() + ackNs + 2 * node.maxFlightNs() + 1;
  }

  @Override
  public void onFrame(MacFrame frame, long nowNs) {
    frameNs = parameters.preambleNs() + node.serialisationNs(HEADER_BYTES + frame.bytes());
    needsAck = !frame.isBroadcast();
    retries = 0;
    backoff.onFrame(nowNs, window);
    contend();
  }

  @Override
  public void onSignal(MacFrame frame, long nowNs, long endNs) {
    long idleNs = endNs + (expectsAck(frame) ? ackTimeoutNs : 0) + difsNs;
    if (contending && backoff.isTooLateToStop(nowNs)) {
      undetectedUntilNs = Math.max(undetectedUntilNs, idleNs);
    } else {
      backoff.pause(nowNs, idleNs);
    }
  }

  @Override
  public void onReceive(MacFrame frame, long nowNs) {
    if (frame.type() == ACK) {
      needsAck = false;
    } else if (expectsAck(frame)) {
      node.at(
          nowNs + parameters.sifsNs(),
          _ -> node.transmitControl(frame.from(), ACK, ACK_BYTES, ackNs));
    }
  }

  private static boolean expectsAck(MacFrame frame) {
    return frame.type() == MacFrame.PAYLOAD && !frame.isBroadcast();
  }

  private void contend() {
    contending = true;
    node.at(backoff.dueNs(), backoffTimer);
  }

  /** The end of a countdown only ever moves later, so one timer that checks again is enough. */
  private void onBackoffTimer(long nowNs) {
    if (backoff.dueNs() > nowNs) {
      contend();
      return;
    }
    contending = false;
    backoff.pause(nowNs, Math.max(undetectedUntilNs, nowNs));
    if (node.transmit(frameNs)) {
      node.at(nowNs + frameNs + (needsAck ? ackTimeoutNs : 0), attemptTimer);
    } else {
      window = parameters.cwMin();
    }
  }

  private void onAttemptOver(long nowNs) {
    if (needsAck && retries++ < parameters.retries()) {
      window = Math.min(2 * window + 1, parameters.cwMax());
      backoff.draw(window);
      contend();
      return;
    }
    window = parameters.cwMin();
    backoff.draw(window);
    if (needsAck) {
      node.giveUp();
    } else {
      node.finish();
    }
  }
}
