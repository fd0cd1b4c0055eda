/**
 * The course of a real-time run, as a state machine. This package and those below it use no
 * sockets, threads or clock, so tests can run them in virtual time.
 */
@NullMarked
package io.skymesh.controller.live;

import org.jspecify.annotations.NullMarked;
