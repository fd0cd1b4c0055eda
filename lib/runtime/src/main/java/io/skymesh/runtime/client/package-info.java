/** The client of the controller's HTTP API. */
@NullMarked
package io.skymesh.runtime.client;

import org.jspecify.annotations.NullMarked;
