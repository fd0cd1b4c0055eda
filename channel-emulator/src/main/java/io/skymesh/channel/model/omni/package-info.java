/** Omni radios: which nodes a signal reaches, interference, and the host of a MAC plug-in. */
@NullMarked
package io.skymesh.channel.model.omni;

import org.jspecify.annotations.NullMarked;
