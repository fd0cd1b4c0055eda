/** What all parts of a node share: its identity, its clock, its timers and its radios. */
@NullMarked
package io.skymesh.node.model.context;

import org.jspecify.annotations.NullMarked;
