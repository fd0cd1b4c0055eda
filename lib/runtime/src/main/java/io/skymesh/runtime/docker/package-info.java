/** The {@code docker} runtime and its images. Internal. */
@NullMarked
package io.skymesh.runtime.docker;

import org.jspecify.annotations.NullMarked;
