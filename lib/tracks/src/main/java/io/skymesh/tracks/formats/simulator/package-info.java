/** The mobility files of ns-2, BonnMotion and EMANE. */
@NullMarked
package io.skymesh.tracks.formats.simulator;

import org.jspecify.annotations.NullMarked;
