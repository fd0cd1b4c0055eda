/** A node's counters and histograms. */
@NullMarked
package io.skymesh.node.model.counters;

import org.jspecify.annotations.NullMarked;
