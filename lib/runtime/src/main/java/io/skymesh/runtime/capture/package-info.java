/** Captures on the user's side: filters, files and the live stream. Internal. */
@NullMarked
package io.skymesh.runtime.capture;

import org.jspecify.annotations.NullMarked;
