/** What all roles know about real applications on nodes. */
@NullMarked
package io.skymesh.core.apps;

import org.jspecify.annotations.NullMarked;
