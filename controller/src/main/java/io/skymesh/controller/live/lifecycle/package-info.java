/** How roles join a run, how their failures are detected, and how they are halted. */
@NullMarked
package io.skymesh.controller.live.lifecycle;

import org.jspecify.annotations.NullMarked;
