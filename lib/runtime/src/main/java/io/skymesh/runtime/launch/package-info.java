/** Starts a run in the chosen runtime, and takes it through to its written results. */
@NullMarked
package io.skymesh.runtime.launch;

import org.jspecify.annotations.NullMarked;
