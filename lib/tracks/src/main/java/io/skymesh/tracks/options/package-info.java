/** The options of an import, which a scenario and the command line share. */
@NullMarked
package io.skymesh.tracks.options;

import org.jspecify.annotations.NullMarked;
