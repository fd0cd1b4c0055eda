/** The plug-in interface for topology algorithms. */
@NullMarked
package io.skymesh.protocols.topology;

import org.jspecify.annotations.NullMarked;
