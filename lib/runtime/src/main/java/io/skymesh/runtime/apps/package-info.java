/** Users' commands on nodes: a scenario's apps, and {@code exec}. */
@NullMarked
package io.skymesh.runtime.apps;

import org.jspecify.annotations.NullMarked;
