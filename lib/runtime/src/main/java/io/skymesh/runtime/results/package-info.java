/** The outcome of a run, and the folder to which it is written. */
@NullMarked
package io.skymesh.runtime.results;

import org.jspecify.annotations.NullMarked;
