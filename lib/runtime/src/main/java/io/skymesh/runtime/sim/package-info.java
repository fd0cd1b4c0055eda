/** The {@code sim} runtime. Internal. */
@NullMarked
package io.skymesh.runtime.sim;

import org.jspecify.annotations.NullMarked;
