/** Makes up for frames that the host brings to the channel after their modelled time. */
@NullMarked
package io.skymesh.channel.model.lateness;

import org.jspecify.annotations.NullMarked;
