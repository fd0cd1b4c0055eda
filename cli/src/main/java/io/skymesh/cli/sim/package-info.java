/** The {@code sim} runtime. Internal. */
@NullMarked
package io.skymesh.cli.sim;

import org.jspecify.annotations.NullMarked;
