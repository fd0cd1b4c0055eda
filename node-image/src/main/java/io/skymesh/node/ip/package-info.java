/** IPv4 packets as bytes: their fields, ICMP errors, fragments, and the payload that they bring. */
@NullMarked
package io.skymesh.node.ip;

import org.jspecify.annotations.NullMarked;
