/** Finds the protocol plug-ins. Internal. */
@NullMarked
package io.skymesh.protocols;

import org.jspecify.annotations.NullMarked;
