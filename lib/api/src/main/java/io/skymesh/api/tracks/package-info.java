/** Formats of track files. A plug-in implements {@link io.skymesh.api.tracks.TrackFormat}. */
@NullMarked
package io.skymesh.api.tracks;

import org.jspecify.annotations.NullMarked;
