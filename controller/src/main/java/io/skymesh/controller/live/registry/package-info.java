/** The nodes and shards of a run, with their connections and their latest counters. */
@NullMarked
package io.skymesh.controller.live.registry;

import org.jspecify.annotations.NullMarked;
