/** Tables with one report in each row and columns that a header or the user names. */
@NullMarked
package io.skymesh.tracks.formats.table;

import org.jspecify.annotations.NullMarked;
