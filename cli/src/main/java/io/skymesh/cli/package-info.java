/** The {@code skymesh} command. The classes are internal; the commands and flags are public. */
@NullMarked
package io.skymesh.cli;

import org.jspecify.annotations.NullMarked;
