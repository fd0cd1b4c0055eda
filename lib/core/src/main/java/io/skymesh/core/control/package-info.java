/** The messages between the controller and the other roles. */
@NullMarked
package io.skymesh.core.control;

import org.jspecify.annotations.NullMarked;
