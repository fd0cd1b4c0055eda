/** The messages between the controller and the other roles. Internal. */
@NullMarked
package io.skymesh.core.control;

import org.jspecify.annotations.NullMarked;
