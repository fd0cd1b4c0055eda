/** The controller's sockets: the roles' connections and the HTTP API. Internal. */
@NullMarked
package io.skymesh.controller;

import org.jspecify.annotations.NullMarked;
