/** Benchmarks, run through {@code bench/run}. Internal. */
@NullMarked
package io.skymesh.bench;

import org.jspecify.annotations.NullMarked;
