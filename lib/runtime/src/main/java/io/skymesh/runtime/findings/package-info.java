/** Adds what only the runtime can find out to the report of a finished run. */
@NullMarked
package io.skymesh.runtime.findings;

import org.jspecify.annotations.NullMarked;
