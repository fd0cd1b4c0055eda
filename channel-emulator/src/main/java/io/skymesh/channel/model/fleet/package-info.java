/**
 * The nodes of a run: where they are, which are near each other, and the faults that affect them.
 */
@NullMarked
package io.skymesh.channel.model.fleet;

import org.jspecify.annotations.NullMarked;
