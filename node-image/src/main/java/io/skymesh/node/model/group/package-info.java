/** Floods broadcast and multicast packets, under any routing protocol. */
@NullMarked
package io.skymesh.node.model.group;

import org.jspecify.annotations.NullMarked;
