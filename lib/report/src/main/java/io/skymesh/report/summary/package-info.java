/** The few lines about a run that the command prints. */
@NullMarked
package io.skymesh.report.summary;

import org.jspecify.annotations.NullMarked;
