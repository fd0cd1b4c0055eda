/** The single numbers that sweeps compare and that {@code expect} sets limits for. */
@NullMarked
package io.skymesh.report.figures;

import org.jspecify.annotations.NullMarked;
