/** Reading recorded and planned flights in the formats that users have. Internal. */
@NullMarked
package io.skymesh.tracks.files;

import org.jspecify.annotations.NullMarked;
