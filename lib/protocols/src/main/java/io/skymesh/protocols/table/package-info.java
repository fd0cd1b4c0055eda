/** What the protocols that forward by a table of next hops share. Internal. */
@NullMarked
package io.skymesh.protocols.table;

import org.jspecify.annotations.NullMarked;
