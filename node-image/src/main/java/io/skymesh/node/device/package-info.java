/** A node's Linux network devices, through the foreign-function API. */
@NullMarked
package io.skymesh.node.device;

import org.jspecify.annotations.NullMarked;
