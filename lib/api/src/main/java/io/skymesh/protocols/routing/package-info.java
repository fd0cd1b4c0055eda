/** The plug-in interface for routing protocols. */
@NullMarked
package io.skymesh.protocols.routing;

import org.jspecify.annotations.NullMarked;
