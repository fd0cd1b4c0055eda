/** The declarations of all counters, and the classes with which a role counts them. Internal. */
@NullMarked
package io.skymesh.core.metrics;

import org.jspecify.annotations.NullMarked;
