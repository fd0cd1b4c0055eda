/** The HTTP server of the controller and the channel emulator. */
@NullMarked
package io.skymesh.net.http;

import org.jspecify.annotations.NullMarked;
