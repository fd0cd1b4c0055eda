/** Declares the keys of a scenario, and reads and checks their values. */
@NullMarked
package io.skymesh.api.config;

import org.jspecify.annotations.NullMarked;
