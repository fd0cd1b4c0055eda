/** The ways to look into a live run without changing it: its map, paths, charts and captures. */
@NullMarked
package io.skymesh.controller.live.inspection;

import org.jspecify.annotations.NullMarked;
