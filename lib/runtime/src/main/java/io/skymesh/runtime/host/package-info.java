/** Facts about this host: where Skymesh is installed, and which limits a run would exceed. */
@NullMarked
package io.skymesh.runtime.host;

import org.jspecify.annotations.NullMarked;
