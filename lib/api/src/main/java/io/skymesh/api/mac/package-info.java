/** The plug-in interfaces for medium access control (MAC) on an omni radio. */
@NullMarked
package io.skymesh.api.mac;

import org.jspecify.annotations.NullMarked;
