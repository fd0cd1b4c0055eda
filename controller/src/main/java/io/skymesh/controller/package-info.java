/** The controller as a process: its connections to the other roles, and its HTTP server. */
@NullMarked
package io.skymesh.controller;

import org.jspecify.annotations.NullMarked;
