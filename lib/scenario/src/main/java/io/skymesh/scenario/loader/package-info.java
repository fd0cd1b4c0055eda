/** Loads a whole scenario or a live order, and writes the JSON Schema. Internal. */
@NullMarked
package io.skymesh.scenario.loader;

import org.jspecify.annotations.NullMarked;
