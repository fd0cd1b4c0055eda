/** The {@code helm} runtime, both on the user's host and in the controller's pod. */
@NullMarked
package io.skymesh.runtime.helm;

import org.jspecify.annotations.NullMarked;
