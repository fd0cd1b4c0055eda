/** What the controller needs from the place in which it runs, which is a host or a cluster. */
@NullMarked
package io.skymesh.controller.live.deployment;

import org.jspecify.annotations.NullMarked;
