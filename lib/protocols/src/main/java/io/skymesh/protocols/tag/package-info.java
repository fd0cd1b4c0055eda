/** Topology-Aware Geographic routing (Newton, 2017). Internal. */
@NullMarked
package io.skymesh.protocols.tag;

import org.jspecify.annotations.NullMarked;
