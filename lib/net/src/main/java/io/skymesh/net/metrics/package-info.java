/** Metrics for Prometheus. Internal. */
@NullMarked
package io.skymesh.net.metrics;

import org.jspecify.annotations.NullMarked;
