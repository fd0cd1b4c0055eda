package io.skymesh.net.role;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.events.EventEncoder;
import io.skymesh.core.events.EventListener;

/** Sends a role's events to the controller, in batches. */
public final class EventSender {
  /** Small enough that the controller reads a batch in well under a millisecond. */
  public static final int BATCH_BYTES = 16 << 10;

  private final RoleHost host;
  private final EventEncoder encoder;
  private long untilNs = Long.MIN_VALUE;

  public EventSender(RoleHost host) {
    this.host = host;
    encoder = new EventEncoder(BATCH_BYTES, this::send);
  }

  public EventListener listener() {
    return encoder;
  }

  /** Sends what has gathered. The role must be between two of its events. */
  public void flush() {
    if (host.started()) {
      untilNs = host.nowNs();
      send(encoder.take());
    }
  }

  private void send(byte[] batch) {
    host.send(new ControlMessage.Events(batch, untilNs));
  }
}
