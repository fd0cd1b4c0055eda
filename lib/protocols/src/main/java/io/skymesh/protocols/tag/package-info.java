/**
 * Topology-Aware Geographic routing (Newton, 2017). It is not public API. Section numbers in this
 * package are those of the dissertation.
 */
@NullMarked
package io.skymesh.protocols.tag;

import org.jspecify.annotations.NullMarked;
