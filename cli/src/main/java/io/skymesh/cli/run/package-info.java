/** What all runtimes share. Internal. */
@NullMarked
package io.skymesh.cli.run;

import org.jspecify.annotations.NullMarked;
