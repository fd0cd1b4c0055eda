/** The Helm runtime, and the ways into a release's pods. Internal. */
@NullMarked
package io.skymesh.runtime.helm;

import org.jspecify.annotations.NullMarked;
