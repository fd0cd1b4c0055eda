/** The interface that every runtime implements, and what all runtimes do around a run. */
@NullMarked
package io.skymesh.runtime.run;

import org.jspecify.annotations.NullMarked;
