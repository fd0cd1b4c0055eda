/** The {@code local} runtime. Internal. */
@NullMarked
package io.skymesh.runtime.local;

import org.jspecify.annotations.NullMarked;
