/** Reads {@code expect}: limits for the figures of a run, of some flows or of a span of time. */
@NullMarked
package io.skymesh.scenario.expect;

import org.jspecify.annotations.NullMarked;
