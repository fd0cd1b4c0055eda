/** Scenario time, in nanoseconds from the start of the run. */
@NullMarked
package io.skymesh.core.time;

import org.jspecify.annotations.NullMarked;
