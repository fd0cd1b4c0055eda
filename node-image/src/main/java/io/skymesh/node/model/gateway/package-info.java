/** Runs AeroTP on a node, for gateways and for the scenario's transfers. */
@NullMarked
package io.skymesh.node.model.gateway;

import org.jspecify.annotations.NullMarked;
