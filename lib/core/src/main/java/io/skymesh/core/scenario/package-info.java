/**
 * The parts of a checked scenario that the roles act on. Internal, except for {@link
 * io.skymesh.core.scenario.Setting}.
 */
@NullMarked
package io.skymesh.core.scenario;

import org.jspecify.annotations.NullMarked;
