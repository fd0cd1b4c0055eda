/** Records what happens to frames, for the report, the map and captures. */
@NullMarked
package io.skymesh.channel.model.log;

import org.jspecify.annotations.NullMarked;
