package io.skymesh.protocols.aerotp;

import io.skymesh.core.Text;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A two-way connection between two applications. In the datagram mode it only tells one client's
 * datagrams from another's.
 */
public final class Connection {
  /** The longest datagram that fits in a frame. */
  private static final int MAX_MESSAGE_LENGTH = 8_900;

  /** How long the opening segment waits for data that it can carry. */
  private static final long OPENING_NS = 10 * Nanos.MILLISECOND;

  private static final int KEEP_ALIVES = 8;
  private static final int MAX_CAUSE_LENGTH = 200;

  final GatewayEndpoint endpoint;
  private final TransportHost host;
  private final int id;
  private final Sender sender;
  private final Receiver receiver;
  private @Nullable Application application;
  private int incarnation;
  private boolean finishing;
  private boolean full;
  private boolean over;
  private @Nullable String failure;
  private long heardNs;
  private long dataNs;
  private int emitted;

  Connection(GatewayEndpoint endpoint, int id, int incarnation) {
    this.endpoint = endpoint;
    this.id = id;
    this.incarnation = incarnation;
    host = endpoint.host;
    boolean retransmits = endpoint.gateway.mode().retransmits();
    sender = retransmits ? new ReliableSender(this, endpoint) : new OpenLoopSender(this, endpoint);
    receiver =
        retransmits ? new ReliableReceiver(this, endpoint) : new OpenLoopReceiver(this, endpoint);
    heardNs = host.nowNs();
    dataNs = heardNs;
  }

  /** The most bytes of a stream that go in one segment. */
  public int segmentPayload() {
    return host.segmentBytes() - Segment.HEADER_BYTES - Chunk.SYMBOL_OVERHEAD;
  }

  /**
   * Whether the send buffer has room. A stream's application must stop sending while it has none.
   */
  public boolean hasRoom() {
    full = !sender.budget.hasRoom();
    return !full && !over;
  }

  /** Takes bytes of a stream, or one datagram, which is dropped if there is no room. */
  public void send(byte[] bytes) {
    if ((over || finishing) && !endpoint.gateway.carriesMessages()) {
      return;
    }
    dataNs = host.nowNs();
    endpoint.taken += bytes.length;
    if (!endpoint.gateway.carriesMessages()) {
      for (int at = 0; at < bytes.length; at += segmentPayload()) {
        sender.add(
            new Chunk(
                0, Arrays.copyOfRange(bytes, at, Math.min(at + segmentPayload(), bytes.length))));
      }
    } else if (bytes.length > MAX_MESSAGE_LENGTH || finishing || !hasRoom()) {
      host.count(bytes.length > MAX_MESSAGE_LENGTH ? "tp_too_long" : "tp_overflow");
    } else {
      sender.add(new Chunk(0, bytes));
    }
  }

  /** The application will send no more, and may still receive. */
  public void finish() {
    if (!over && !finishing) {
      finishing = true;
      sender.add(Chunk.FIN);
    }
  }

  /** The oldest {@link Application#write} has succeeded. */
  public void onWritten() {
    if (!over) {
      dataNs = host.nowNs();
      receiver.onWritten();
      update();
    }
  }

  /** Resets both ends. */
  public void abort(String cause) {
    if (!over) {
      end(cause);
      reset(cause);
    }
  }

  void start(Application user) {
    application = user;
    host.schedule(endpoint.gateway.timeoutNs() / KEEP_ALIVES, this::tick);
    if (endpoint.opens && mode() != Gateway.Mode.DATAGRAM) {
      host.schedule(
          OPENING_NS,
          () -> {
            if (!over && sender.next == 0 && sender.unsent.isEmpty()) {
              sender.add(Chunk.EMPTY);
            }
          });
    }
  }

  Gateway.Mode mode() {
    return endpoint.gateway.mode();
  }

  Application application() {
    return Objects.requireNonNull(application);
  }

  long dataNs() {
    return dataNs;
  }

  boolean isOver() {
    return over;
  }

  /**
   * Whether the application may be told that the incoming stream has ended. One that is still
   * sending is told at once. For one that has finished, the end closes the connection, so the
   * reliable mode first waits until the far application has received everything.
   */
  boolean mayFinish() {
    return mode() != Gateway.Mode.RELIABLE
        || !finishing
        || ((ReliableSender) sender).isDataAcknowledged();
  }

  void onSegment(Segment segment) {
    Segment.Kind kind = segment.kind();
    incarnation = incarnation == 0 ? segment.incarnation() : incarnation;
    if (segment.incarnation() != 0
        && segment.incarnation() != incarnation
        && mode() != Gateway.Mode.DATAGRAM) {
      abort("the far gateway has started the connection anew");
    } else if (kind == Segment.Kind.RESET) {
      end(
          segment.whole()
              ? Text.printable(new String(segment.payload(), StandardCharsets.UTF_8))
              : "reset by the far gateway");
    } else if (failure != null) {
      reset(failure);
    } else {
      heardNs = host.nowNs();
      take(segment);
      update();
    }
  }

  /** Closes the connection or resumes the application, if the last event has made that possible. */
  void update() {
    if (over) {
      return;
    }
    receiver.consumeMarks();
    if (finishing && receiver.finished && sender.isDrained()) {
      end(null);
    } else if (full && hasRoom()) {
      application().onRoom();
    }
  }

  void probe() {
    emit(Segment.Kind.PROBE, 0, sender.next, 0, 0, new byte[0]);
  }

  /** Sends a segment, and gives its length. */
  int emit(Segment.Kind kind, int flags, long seq, int index, int block, byte[] payload) {
    Gateway gateway = endpoint.gateway;
    boolean opening = endpoint.opens && kind == Segment.Kind.DATA && seq == 0;
    int all = flags | (endpoint.opens ? Segment.FROM_OPENER : 0) | (opening ? Segment.SYN : 0);
    byte[] bytes =
        new Segment(
                kind,
                mode().ordinal(),
                all,
                index,
                block,
                gateway.id(),
                id,
                incarnation,
                seq,
                Segment.clockUs(host.nowNs()),
                payload,
                true)
            .bytes();
    host.send(
        gateway.peerOf(host.address()),
        gateway.dscp(),
        bytes,
        mode() == Gateway.Mode.QUASI_RELIABLE ? emitted++ & 0xffff : 0);
    return bytes.length;
  }

  /** Ends the connection at this node without telling the peer. */
  void end(@Nullable String cause) {
    if (over) {
      return;
    }
    over = true;
    failure = cause;
    sender.discard();
    receiver.discard();
    endpoint.onEnded(id, cause);
    application().onClosed(cause);
    application = null;
  }

  private void take(Segment segment) {
    if (segment.kind() == Segment.Kind.STATUS) {
      StatusReport report = segment.whole() && !over ? StatusReport.read(segment.payload()) : null;
      if (report != null) {
        sender.onStatus(segment, report);
      }
      return;
    }
    receiver.noteTime(segment);
    if (segment.kind() == Segment.Kind.PROBE) {
      // A peer that still probes may have missed the end mark.
      sender.repeatEndMark();
      receiver.sendStatus();
    } else if (!over) {
      receiver.onSegment(segment);
    }
  }

  private void reset(String cause) {
    emit(
        Segment.Kind.RESET,
        0,
        0,
        0,
        0,
        cause
            .substring(0, Math.min(cause.length(), MAX_CAUSE_LENGTH))
            .getBytes(StandardCharsets.UTF_8));
  }

  private void tick() {
    if (over) {
      return;
    }
    long timeoutNs = endpoint.gateway.timeoutNs();
    long silentNs = host.nowNs() - heardNs;
    boolean idle = endpoint.gateway.carriesMessages() && host.nowNs() - dataNs >= timeoutNs;
    if (mode() == Gateway.Mode.DATAGRAM) {
      if (idle) {
        end(null);
      }
    } else if (silentNs >= timeoutNs) {
      abort("nothing from the far gateway for " + Text.seconds(timeoutNs));
    } else if (idle && !finishing) {
      finish();
    } else if (silentNs >= timeoutNs / KEEP_ALIVES) {
      probe();
    } else {
      // A peer that hears from this end never probes, even if it has missed the end mark.
      sender.repeatEndMark();
    }
    update();
    host.schedule(timeoutNs / KEEP_ALIVES, this::tick);
  }
}
