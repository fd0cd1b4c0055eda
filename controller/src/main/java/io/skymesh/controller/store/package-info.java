/** The results that a Helm release keeps. Internal. */
@NullMarked
package io.skymesh.controller.store;

import org.jspecify.annotations.NullMarked;
