/** Writes the result files of a run, so that a failure never leaves half a file. */
@NullMarked
package io.skymesh.report.files;

import org.jspecify.annotations.NullMarked;
