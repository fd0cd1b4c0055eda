/** Fields that several wire formats share. They are not public API. */
@NullMarked
package io.skymesh.protocols.wire;

import org.jspecify.annotations.NullMarked;
