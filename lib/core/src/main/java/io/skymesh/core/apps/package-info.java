/** What all roles know about real applications on nodes. Internal. */
@NullMarked
package io.skymesh.core.apps;

import org.jspecify.annotations.NullMarked;
