/** Where IP packets enter and leave the mesh, and are counted as sent or delivered. */
@NullMarked
package io.skymesh.node.model.endpoint;

import org.jspecify.annotations.NullMarked;
