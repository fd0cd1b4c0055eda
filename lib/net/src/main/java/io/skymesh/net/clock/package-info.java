/**
 * Where a role gets scenario time from. At a fixed scale each role computes it by itself. With
 * {@code timeScale: auto} the emulator leads, and the nodes follow:
 *
 * <pre>
 * emulator                                          daemon
 *     Grant (the time), frames   ->      runs the frames, and the timers that are due
 *                                <-      frames, Done (the grant, and its next timer)
 * </pre>
 *
 * <p>So the emulator knows the oldest work that is not done, anywhere, and holds the clock a small
 * tolerance after it. A daemon hears the time only when it has work, so a change of speed costs no
 * message. This is conservative synchronisation with a bounded lag, paced by the real clock.
 */
@NullMarked
package io.skymesh.net.clock;

import org.jspecify.annotations.NullMarked;
