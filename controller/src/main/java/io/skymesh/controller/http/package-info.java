/** The routes of the controller's HTTP API, and the handlers that guard them. */
@NullMarked
package io.skymesh.controller.http;

import org.jspecify.annotations.NullMarked;
