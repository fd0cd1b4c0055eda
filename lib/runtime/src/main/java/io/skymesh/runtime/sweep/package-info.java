/** Parameter studies. Internal. */
@NullMarked
package io.skymesh.runtime.sweep;

import org.jspecify.annotations.NullMarked;
