/** Installs, finds and uninstalls a release of the chart. */
@NullMarked
package io.skymesh.runtime.helm.release;

import org.jspecify.annotations.NullMarked;
