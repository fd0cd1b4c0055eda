/**
 * The events of packets and links, on their way from the roles to the report and the event files.
 */
@NullMarked
package io.skymesh.core.events;

import org.jspecify.annotations.NullMarked;
