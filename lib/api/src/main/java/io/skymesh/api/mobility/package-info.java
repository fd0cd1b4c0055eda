/** The plug-in interface for mobility models, and the tracks that they make. */
@NullMarked
package io.skymesh.api.mobility;

import org.jspecify.annotations.NullMarked;
