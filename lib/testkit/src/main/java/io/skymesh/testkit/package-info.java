/**
 * Runs plug-ins in virtual time, for their unit tests. The kit opens no socket, starts no thread
 * and needs no particular test framework: a check that fails throws {@link AssertionError}.
 *
 * <p>Start with {@link io.skymesh.testkit.TestNetwork}, which runs a routing protocol.
 */
@NullMarked
package io.skymesh.testkit;

import org.jspecify.annotations.NullMarked;
