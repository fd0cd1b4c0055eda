/** What every role shares. Internal, except for the types that the plug-in interfaces name. */
@NullMarked
package io.skymesh.core;

import org.jspecify.annotations.NullMarked;
