/** Reads and checks scenario files. Internal. */
@NullMarked
package io.skymesh.scenario;

import org.jspecify.annotations.NullMarked;
