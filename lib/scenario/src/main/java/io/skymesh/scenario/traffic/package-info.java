/** Declares and reads what nodes send: flows, groups, gateways, transfers and apps. Internal. */
@NullMarked
package io.skymesh.scenario.traffic;

import org.jspecify.annotations.NullMarked;
