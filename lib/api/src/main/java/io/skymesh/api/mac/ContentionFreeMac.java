package io.skymesh.api.mac;

import io.skymesh.api.config.Settings;
import java.util.function.IntToLongFunction;

/**
 * Medium access in which senders never disturb each other, as if each had a frequency of its own. A
 * node sends its frames back to back, so the protocol decides only how long each frame takes.
 */
public non-sealed interface ContentionFreeMac extends MacProtocol {
  /**
   * Gives the time for which a frame occupies its sender, by the frame's length in bytes. The frame
   * arrives at the end of that time plus its flight time.
   *
   * @param serialisationNs the time that so many bytes take at the radio's rate
   */
  IntToLongFunction airTimeNs(IntToLongFunction serialisationNs, Settings settings);
}
