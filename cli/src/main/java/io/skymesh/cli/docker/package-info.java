/** The {@code docker} runtime and its images. Internal. */
@NullMarked
package io.skymesh.cli.docker;

import org.jspecify.annotations.NullMarked;
