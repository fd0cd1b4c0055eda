/** Carries the packets of real applications, which come through a TUN or TAP device. */
@NullMarked
package io.skymesh.node.model.apps;

import org.jspecify.annotations.NullMarked;
