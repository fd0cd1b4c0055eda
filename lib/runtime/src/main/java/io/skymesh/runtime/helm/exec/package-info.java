/** Runs commands in the pods of nodes. */
@NullMarked
package io.skymesh.runtime.helm.exec;

import org.jspecify.annotations.NullMarked;
