/** Declares and reads what goes wrong during a run: faults and weather. Internal. */
@NullMarked
package io.skymesh.scenario.events;

import org.jspecify.annotations.NullMarked;
