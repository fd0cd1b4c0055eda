/** Turns the reports of live feeds into the trajectories that all roles follow. */
@NullMarked
package io.skymesh.controller.live.feeds;

import org.jspecify.annotations.NullMarked;
