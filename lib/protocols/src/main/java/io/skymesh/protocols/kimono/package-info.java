/**
 * KimonoNet (Bollens, Hung, Khalapyan and Norris, 2012), and its one-hop form. It is not public
 * API. Section numbers in this package are those of the paper.
 */
@NullMarked
package io.skymesh.protocols.kimono;

import org.jspecify.annotations.NullMarked;
