package io.skymesh.protocols.pointing;

import io.skymesh.protocols.topology.Community;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A position report as all the nodes of a process share it. Hundreds of nodes can hear one report,
 * and each would get the same values from decoding and extrapolating it, so that is done once.
 * Threads need no lock here, because they only exchange objects whose fields are final.
 */
public final class HeardReport {
  /** The frames that were decoded last, by the low bits of their sender's address. */
  private static final @Nullable Decoded[] DECODED = new Decoded[1_024];

  final int address;
  final long timeNs;
  final PositionReport report;

  /** A planner asks for the coming epoch, and perhaps for the end of its prediction. */
  private @Nullable Extrapolated latest;

  private @Nullable Extrapolated before;

  private record Decoded(byte[] frame, HeardReport report) {}

  private record Extrapolated(long timeNs, Community.Member member) {}

  public HeardReport(PositionReport report) {
    this.report = report;
    address = report.address();
    timeNs = report.timeNs();
  }

  /** Null unless the frame is a valid report about its own sender. */
  public static @Nullable HeardReport read(int sender, byte[] frame) {
    Decoded known = DECODED[sender % DECODED.length];
    if (known != null && known.report.address == sender && Arrays.equals(known.frame, frame)) {
      return known.report;
    }
    PositionReport report = PositionReport.read(frame);
    if (report == null || report.address() != sender) {
      return null;
    }
    HeardReport heard = new HeardReport(report);
    DECODED[sender % DECODED.length] = new Decoded(frame.clone(), heard);
    return heard;
  }

  /** The node as a member of a community at some time. */
  Community.Member memberAt(long atNs) {
    Extrapolated first = latest;
    if (first != null && first.timeNs == atNs) {
      return first.member;
    }
    Extrapolated second = before;
    if (second != null && second.timeNs == atNs) {
      return second.member;
    }
    Community.Member member =
        new Community.Member(address, report.extrapolate(atNs), report.terminals());
    before = first;
    latest = new Extrapolated(atNs, member);
    return member;
  }
}
