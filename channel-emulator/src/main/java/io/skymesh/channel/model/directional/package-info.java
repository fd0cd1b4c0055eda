/** Directional radios: terminals that slew, lock to each other and carry point-to-point links. */
@NullMarked
package io.skymesh.channel.model.directional;

import org.jspecify.annotations.NullMarked;
