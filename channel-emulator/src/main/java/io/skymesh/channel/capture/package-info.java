/** Turns transmissions into pcap records. Internal. */
@NullMarked
package io.skymesh.channel.capture;

import org.jspecify.annotations.NullMarked;
