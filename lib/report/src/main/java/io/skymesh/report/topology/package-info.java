/** The distributed topology at one instant: its measures and its maps. Internal. */
@NullMarked
package io.skymesh.report.topology;

import org.jspecify.annotations.NullMarked;
