/** Writes and reads the event files: a row for each packet, each hop and each change of a link. */
@NullMarked
package io.skymesh.report.events;

import org.jspecify.annotations.NullMarked;
