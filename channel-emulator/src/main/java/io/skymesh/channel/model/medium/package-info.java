/** What omni and directional radios share: the channel's time, bit errors and transmit queues. */
@NullMarked
package io.skymesh.channel.model.medium;

import org.jspecify.annotations.NullMarked;
