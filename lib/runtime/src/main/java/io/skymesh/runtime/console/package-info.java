/** The user's terminal during a long command: the progress line and Ctrl-C. */
@NullMarked
package io.skymesh.runtime.console;

import org.jspecify.annotations.NullMarked;
