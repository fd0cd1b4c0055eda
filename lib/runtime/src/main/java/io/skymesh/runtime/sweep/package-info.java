/** Sweeps, which run a scenario with many values and seeds. Internal. */
@NullMarked
package io.skymesh.runtime.sweep;

import org.jspecify.annotations.NullMarked;
