/** KimonoNet (Bollens, Hung, Khalapyan and Norris, 2012), and its one-hop form. Internal. */
@NullMarked
package io.skymesh.protocols.kimono;

import org.jspecify.annotations.NullMarked;
