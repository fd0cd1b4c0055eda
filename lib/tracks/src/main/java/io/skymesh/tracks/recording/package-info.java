/** The result of an import: tracks, diagnostics, and their export in the plain format. */
@NullMarked
package io.skymesh.tracks.recording;

import org.jspecify.annotations.NullMarked;
