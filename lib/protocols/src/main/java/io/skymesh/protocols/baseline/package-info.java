/**
 * The protocols against which the dissertation measures TAG. Internal: scenarios choose them by
 * name.
 */
@NullMarked
package io.skymesh.protocols.baseline;

import org.jspecify.annotations.NullMarked;
