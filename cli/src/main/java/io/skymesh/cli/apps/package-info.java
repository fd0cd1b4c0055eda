/** Users' commands on nodes: a scenario's apps, and {@code exec}. */
@NullMarked
package io.skymesh.cli.apps;

import org.jspecify.annotations.NullMarked;
