package io.skymesh.protocols.geographic;

import io.skymesh.protocols.routing.Neighbour;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A protocol's own fields of one packet. A new one is in greedy mode. */
public interface Course {
  /** Names the mode of the course at an offset, whose first byte is 0 in greedy mode alone. */
  static String modeAt(byte[] header, int at) {
    return header.length <= at ? "" : header[at] == 0 ? "greedy" : "face";
  }

  int bytes();

  /** Takes any bytes; false if they make no sense. */
  boolean read(ByteBuffer in);

  void write(ByteBuffer out);

  /**
   * The next hop, or null if there is no route.
   *
   * @param previous null at the source, or if the link that the packet came by has gone
   */
  @Nullable Neighbour choose(Junction at, @Nullable Neighbour previous);
}
