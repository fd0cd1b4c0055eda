/** Answers questions about links and paths: reachable packets, the map and the why command. */
@NullMarked
package io.skymesh.channel.model.links;

import org.jspecify.annotations.NullMarked;
