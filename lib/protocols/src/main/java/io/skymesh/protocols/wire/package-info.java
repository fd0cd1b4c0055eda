/** Fields that several wire formats share. Internal. */
@NullMarked
package io.skymesh.protocols.wire;

import org.jspecify.annotations.NullMarked;
