/** Measures the flows of a run from the events of all its roles. */
@NullMarked
package io.skymesh.report.packets;

import org.jspecify.annotations.NullMarked;
