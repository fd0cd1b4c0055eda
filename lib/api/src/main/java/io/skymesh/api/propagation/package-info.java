/** The plug-in interfaces for path loss and antennas, and the link budget that joins them. */
@NullMarked
package io.skymesh.api.propagation;

import org.jspecify.annotations.NullMarked;
