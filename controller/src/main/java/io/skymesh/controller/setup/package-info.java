/** Makes the messages that set up each role and keep it supplied with trajectories. */
@NullMarked
package io.skymesh.controller.setup;

import org.jspecify.annotations.NullMarked;
