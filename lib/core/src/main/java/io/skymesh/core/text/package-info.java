/** Reading users' text files. Internal. */
@NullMarked
package io.skymesh.core.text;

import org.jspecify.annotations.NullMarked;
