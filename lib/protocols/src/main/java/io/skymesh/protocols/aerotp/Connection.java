package io.skymesh.protocols.aerotp;

import io.skymesh.core.Text;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Both directions between two applications. In the datagram mode it only tells one client's
 * datagrams from another's.
 */
public final class Connection {
  /** So long a datagram still fits a frame. */
  private static final int MAX_MESSAGE_LENGTH = 8_900;

  /** How long the opening segment waits for data to ride on it. */
  private static final long OPENING_NS = 10 * Nanos.MILLISECOND;

  private static final int KEEP_ALIVES = 8;
  private static final int MAX_CAUSE_LENGTH = 200;

  final Service service;
  private final TransportHost host;
  private final int id;
  private final Outgoing outgoing;
  private final Incoming incoming;
  private @Nullable Application application;
  private int incarnation;
  private boolean finishing;
  private boolean full;
  private boolean over;
  private @Nullable String failure;
  private long heardNs;
  private long dataNs;
  private int emitted;

  Connection(Service service, int id, int incarnation) {
    this.service = service;
    this.id = id;
    this.incarnation = incarnation;
    host = service.host;
    boolean retransmits = service.gateway.mode().retransmits();
    outgoing = retransmits ? new Retransmitter(this, service) : new OpenLoop(this, service);
    incoming = retransmits ? new Acknowledger(this, service) : new Reassembler(this, service);
    heardNs = host.nowNs();
    dataNs = heardNs;
  }

  /** The most bytes of a stream that go in one segment. */
  public int segmentPayload() {
    return host.segmentBytes() - Segment.HEADER_BYTES - Piece.SYMBOL_OVERHEAD;
  }

  /** A stream's application must stop while there is none. */
  public boolean hasRoom() {
    full = !outgoing.budget.hasRoom();
    return !full && !over;
  }

  /** Takes bytes of a stream, or one datagram, which is dropped if there is no room. */
  public void send(byte[] bytes) {
    if ((over || finishing) && !service.gateway.carriesMessages()) {
      return;
    }
    dataNs = host.nowNs();
    service.taken += bytes.length;
    if (!service.gateway.carriesMessages()) {
      for (int at = 0; at < bytes.length; at += segmentPayload()) {
        outgoing.add(
            new Piece(
                0, Arrays.copyOfRange(bytes, at, Math.min(at + segmentPayload(), bytes.length))));
      }
    } else if (bytes.length > MAX_MESSAGE_LENGTH || finishing || !hasRoom()) {
      host.count(bytes.length > MAX_MESSAGE_LENGTH ? "tp_too_long" : "tp_overflow");
    } else {
      outgoing.add(new Piece(0, bytes));
    }
  }

  /** The application will send no more, and may still receive. */
  public void finish() {
    if (!over && !finishing) {
      finishing = true;
      outgoing.add(Piece.FIN);
    }
  }

  /** The oldest {@link Application#write} has succeeded. */
  public void onWritten() {
    if (!over) {
      dataNs = host.nowNs();
      incoming.onWritten();
      review();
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
    host.schedule(service.gateway.timeoutNs() / KEEP_ALIVES, this::tick);
    if (service.opens && mode() != Gateway.Mode.DATAGRAM) {
      host.schedule(
          OPENING_NS,
          () -> {
            if (!over && outgoing.next == 0 && outgoing.fresh.isEmpty()) {
              outgoing.add(Piece.EMPTY);
            }
          });
    }
  }

  Gateway.Mode mode() {
    return service.gateway.mode();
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
   * A reliable connection shows its application the end only when all that it has sent has been
   * written.
   */
  boolean mayFinish() {
    return mode() != Gateway.Mode.RELIABLE || ((Retransmitter) outgoing).isDataSettled();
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
      review();
    }
  }

  /** Does what the last event has made possible. */
  void review() {
    if (over) {
      return;
    }
    incoming.settle();
    if (finishing && incoming.finished && outgoing.isSettled()) {
      end(null);
    } else if (full && hasRoom()) {
      application().onRoom();
    }
  }

  void probe() {
    emit(Segment.Kind.PROBE, 0, outgoing.next, 0, 0, new byte[0]);
  }

  /** Sends a segment, and gives its length. */
  int emit(Segment.Kind kind, int flags, long seq, int index, int block, byte[] payload) {
    Gateway gateway = service.gateway;
    boolean opening = service.opens && kind == Segment.Kind.DATA && seq == 0;
    int all = flags | (service.opens ? Segment.FROM_OPENER : 0) | (opening ? Segment.SYN : 0);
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

  /** Ends it here, without a word to the peer. */
  void end(@Nullable String cause) {
    if (over) {
      return;
    }
    over = true;
    failure = cause;
    outgoing.discard();
    incoming.discard();
    service.onEnded(id, cause);
    application().onClosed(cause);
    application = null;
  }

  private void take(Segment segment) {
    if (segment.kind() == Segment.Kind.STATUS) {
      Receipt receipt = segment.whole() && !over ? Receipt.read(segment.payload()) : null;
      if (receipt != null) {
        outgoing.onReceipt(segment, receipt);
      }
      return;
    }
    incoming.noteTime(segment);
    if (segment.kind() == Segment.Kind.PROBE) {
      outgoing.onProbe();
      incoming.sendStatus();
    } else if (!over) {
      incoming.onSegment(segment);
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
    long timeoutNs = service.gateway.timeoutNs();
    long silentNs = host.nowNs() - heardNs;
    boolean idle = service.gateway.carriesMessages() && host.nowNs() - dataNs >= timeoutNs;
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
    }
    review();
    host.schedule(timeoutNs / KEEP_ALIVES, this::tick);
  }
}
