/** The status of a live run, as the HTTP API shows it. */
@NullMarked
package io.skymesh.controller.live.status;

import org.jspecify.annotations.NullMarked;
