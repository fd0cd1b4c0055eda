/** The JSON formats of OpenSky, readsb and QGroundControl. */
@NullMarked
package io.skymesh.tracks.formats.json;

import org.jspecify.annotations.NullMarked;
