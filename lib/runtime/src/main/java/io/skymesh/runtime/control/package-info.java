/**
 * What a user can do to a run that another process has started: find it, run commands on its nodes,
 * forward a port, upload tracks, fetch its results and stop it.
 */
@NullMarked
package io.skymesh.runtime.control;

import org.jspecify.annotations.NullMarked;
