/**
 * Greedy and face forwarding, which the geographic routing protocols share. It is not public API.
 */
@NullMarked
package io.skymesh.protocols.geographic;

import org.jspecify.annotations.NullMarked;
