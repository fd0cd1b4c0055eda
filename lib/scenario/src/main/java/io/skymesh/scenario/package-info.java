/** A scenario that has passed its checks. The packages below this one load it. Internal. */
@NullMarked
package io.skymesh.scenario;

import org.jspecify.annotations.NullMarked;
