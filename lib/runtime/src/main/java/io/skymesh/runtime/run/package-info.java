/** What all runtimes share. Internal. */
@NullMarked
package io.skymesh.runtime.run;

import org.jspecify.annotations.NullMarked;
