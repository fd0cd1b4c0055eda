/** The results of a run. Internal; the JSON that comes of them is public. */
@NullMarked
package io.skymesh.report;

import org.jspecify.annotations.NullMarked;
