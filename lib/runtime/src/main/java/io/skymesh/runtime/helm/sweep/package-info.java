/** Spreads the runs of a sweep over the pods of a Kubernetes Job. */
@NullMarked
package io.skymesh.runtime.helm.sweep;

import org.jspecify.annotations.NullMarked;
