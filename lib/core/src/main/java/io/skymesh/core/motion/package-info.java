/** Position as a pure function of scenario time. */
@NullMarked
package io.skymesh.core.motion;

import org.jspecify.annotations.NullMarked;
