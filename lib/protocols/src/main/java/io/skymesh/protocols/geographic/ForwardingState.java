package io.skymesh.protocols.geographic;

import io.skymesh.protocols.routing.Neighbour;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The header fields in which a geographic protocol keeps one packet's state, and the rule that
 * chooses the next hop from them. A new instance is in greedy mode.
 */
public interface ForwardingState {
  /**
   * Names the mode of the state that starts at an offset. Its first byte is 0 only in greedy mode.
   */
  static String modeAt(byte[] header, int at) {
    return header.length <= at ? "" : header[at] == 0 ? "greedy" : "face";
  }

  int bytes();

  /** Reads the fields, and returns false if they are invalid. */
  boolean read(ByteBuffer in);

  void write(ByteBuffer out);

  /**
   * Chooses the next hop and updates the fields. Returns null if there is no route.
   *
   * @param previous the previous hop, which is null at the source and when its link has gone
   */
  @Nullable Neighbour choose(LocalView at, @Nullable Neighbour previous);
}
