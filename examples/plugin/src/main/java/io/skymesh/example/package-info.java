/** An example of a routing protocol that a user adds to Skymesh. */
@NullMarked
package io.skymesh.example;

import org.jspecify.annotations.NullMarked;
