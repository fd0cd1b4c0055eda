/** Where nodes are: trajectory files and generators. Internal. */
@NullMarked
package io.skymesh.controller.tracks;

import org.jspecify.annotations.NullMarked;
