package io.skymesh.protocols.geographic;

import io.skymesh.protocols.routing.Neighbour;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A protocol's own fields of one packet. A new one is in greedy mode. */
public interface Course {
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
