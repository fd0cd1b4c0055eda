/** The {@code netns} runtime: a process and a set of namespaces for each node. */
@NullMarked
package io.skymesh.runtime.netns;

import org.jspecify.annotations.NullMarked;
