/** The {@code local} runtime. Internal. */
@NullMarked
package io.skymesh.cli.local;

import org.jspecify.annotations.NullMarked;
