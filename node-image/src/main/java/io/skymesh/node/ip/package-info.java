/** Works on applications' packets as bytes: Ethernet frames, ICMP errors and goodput. */
@NullMarked
package io.skymesh.node.ip;

import org.jspecify.annotations.NullMarked;
