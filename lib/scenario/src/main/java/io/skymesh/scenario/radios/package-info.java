/** Declares and reads the radios of a scenario. Internal. */
@NullMarked
package io.skymesh.scenario.radios;

import org.jspecify.annotations.NullMarked;
