/** What a capture holds, and its file format. Internal; the format is public. */
@NullMarked
package io.skymesh.core.capture;

import org.jspecify.annotations.NullMarked;
