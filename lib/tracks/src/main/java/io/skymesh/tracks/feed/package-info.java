/** Decodes what live feeds send, and writes and reads the tracks that a run has made of it. */
@NullMarked
package io.skymesh.tracks.feed;

import org.jspecify.annotations.NullMarked;
