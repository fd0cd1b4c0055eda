/** AeroNP and AeroRP (Rohrer et al., 2011), with ground-station updates. Internal. */
@NullMarked
package io.skymesh.protocols.aero;

import org.jspecify.annotations.NullMarked;
