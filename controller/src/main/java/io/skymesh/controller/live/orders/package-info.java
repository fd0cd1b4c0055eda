/**
 * The changes that a user makes to a live run: faults, flows, moves, nodes, gateways and pauses.
 */
@NullMarked
package io.skymesh.controller.live.orders;

import org.jspecify.annotations.NullMarked;
