/** How nodes move. A plug-in implements {@link io.skymesh.api.mobility.MobilityModel}. */
@NullMarked
package io.skymesh.api.mobility;

import org.jspecify.annotations.NullMarked;
