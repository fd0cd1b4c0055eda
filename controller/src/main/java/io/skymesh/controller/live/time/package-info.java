/** The controller's side of scenario time, which has a fixed scale or is elastic. */
@NullMarked
package io.skymesh.controller.live.time;

import org.jspecify.annotations.NullMarked;
