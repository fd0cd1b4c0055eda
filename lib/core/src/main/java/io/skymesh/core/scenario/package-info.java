/** The parts of a checked scenario that the roles act on. */
@NullMarked
package io.skymesh.core.scenario;

import org.jspecify.annotations.NullMarked;
