/** The course of a real-time run, as a state machine. No sockets, threads or clock. Internal. */
@NullMarked
package io.skymesh.controller.live;

import org.jspecify.annotations.NullMarked;
