/** How the roles of Skymesh run a traffic model. Internal: a plug-in needs nothing from here. */
@NullMarked
package io.skymesh.api.traffic.schedule;

import org.jspecify.annotations.NullMarked;
