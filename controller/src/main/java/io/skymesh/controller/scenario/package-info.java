/** Reads and checks scenario files. Internal. */
@NullMarked
package io.skymesh.controller.scenario;

import org.jspecify.annotations.NullMarked;
