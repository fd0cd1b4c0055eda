/** The frames that the live map and the replay in a report draw. */
@NullMarked
package io.skymesh.report.map;

import org.jspecify.annotations.NullMarked;
