package io.skymesh.runtime.capture;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.capture.Pcap;
import java.net.Inet4Address;
import java.util.function.Predicate;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;

/** A filter in tcpdump's language, run by libpcap on IP packets. */
public final class PacketFilter implements Predicate<byte[]> {
  private static final int MAX_EXPRESSION_LENGTH = 4_096;

  private final BpfProgram program;

  private PacketFilter(BpfProgram program) {
    this.program = program;
  }

  public static PacketFilter compile(String expression) {
    if (expression.length() > MAX_EXPRESSION_LENGTH) {
      throw new BadInputException(
          Text.format("--filter is over the limit of %,d characters", MAX_EXPRESSION_LENGTH));
    }

    Inet4Address unknownNetmask = Inet4Address.ofLiteral("255.255.255.255");
    try {
      return new PacketFilter(
          Pcaps.compileFilter(
              Pcap.SNAP_LENGTH,
              DataLinkType.RAW,
              expression,
              BpfProgram.BpfCompileMode.OPTIMIZE,
              unknownNetmask));
    } catch (PcapNativeException e) {
      throw new BadInputException(
          "--filter "
              + Text.quote(expression)
              + " is not a filter for IP packets, such as 'udp and dst host 198.18.0.4'");
    } catch (LinkageError e) {
      throw new RunFailedException(
          "--filter needs libpcap: 'sudo apt install libpcap0.8', 'sudo dnf install libpcap' or"
              + " 'brew install libpcap'");
    }
  }

  /** A frame with no IP packet in it matches no filter. */
  @Override
  public boolean test(byte[] packet) {
    return packet.length > 0 && program.applyFilter(packet);
  }
}
