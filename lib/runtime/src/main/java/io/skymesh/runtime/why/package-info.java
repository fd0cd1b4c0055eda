/** Explains a link or a packet of a run that has ended, from the files in its folder. */
@NullMarked
package io.skymesh.runtime.why;

import org.jspecify.annotations.NullMarked;
