/** Code that the table-driven routing protocols share. It is not public API. */
@NullMarked
package io.skymesh.protocols.table;

import org.jspecify.annotations.NullMarked;
