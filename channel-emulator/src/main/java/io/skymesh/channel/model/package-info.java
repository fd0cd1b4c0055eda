/** The channel model: who hears which frame, and when. No sockets, threads or clock. Internal. */
@NullMarked
package io.skymesh.channel.model;

import org.jspecify.annotations.NullMarked;
