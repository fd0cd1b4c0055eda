package io.skymesh.api.mac;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Settings;

/**
 * A plug-in that decides when the frames of an omni radio go on the air. A scenario chooses one
 * with the radio's key {@code mac}, and gives its settings in the radio's section of the same name:
 *
 * <pre>
 * air: {kind: omni, mac: aloha, aloha: {slot: 10ms}}
 * </pre>
 *
 * <p>Implement {@link SharedMediumMac} if signals can collide, and {@link ContentionFreeMac} if
 * each sender has a channel of its own. Register either as a service of this interface.
 */
public sealed interface MacProtocol extends Plugin permits SharedMediumMac, ContentionFreeMac {
  /**
   * Refuses settings that contradict each other, by throwing their {@link Settings#fault}. Skymesh
   * has already checked each key by itself. For a setting that will have no effect, call {@link
   * Settings#warnUnused}.
   */
  default void check(Settings settings) {}
}
