/** Declares and reads the routing and the topology management of a scenario. Internal. */
@NullMarked
package io.skymesh.scenario.network;

import org.jspecify.annotations.NullMarked;
