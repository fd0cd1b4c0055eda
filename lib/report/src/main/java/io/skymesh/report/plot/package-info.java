/** Draws means and their confidence intervals as static SVG that can be printed in greyscale. */
@NullMarked
package io.skymesh.report.plot;

import org.jspecify.annotations.NullMarked;
