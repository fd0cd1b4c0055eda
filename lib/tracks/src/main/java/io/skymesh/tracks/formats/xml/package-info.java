/** The XML formats GPX and KML. */
@NullMarked
package io.skymesh.tracks.formats.xml;

import org.jspecify.annotations.NullMarked;
