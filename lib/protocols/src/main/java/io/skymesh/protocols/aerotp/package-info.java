/** AeroTP (Rohrer et al., 2011), over any routing protocol. Internal. */
@NullMarked
package io.skymesh.protocols.aerotp;

import org.jspecify.annotations.NullMarked;
