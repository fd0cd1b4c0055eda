/** Reading recorded and planned flights in the formats that users have. Internal. */
@NullMarked
package io.skymesh.controller.flightdata;

import org.jspecify.annotations.NullMarked;
