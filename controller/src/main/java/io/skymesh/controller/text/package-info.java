/** Reading users' text files. Internal. */
@NullMarked
package io.skymesh.controller.text;

import org.jspecify.annotations.NullMarked;
