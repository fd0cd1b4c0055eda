/** Parameter studies. Internal. */
@NullMarked
package io.skymesh.cli.sweep;

import org.jspecify.annotations.NullMarked;
