/** The Helm runtime, and the ways into a release's pods. Internal. */
@NullMarked
package io.skymesh.cli.helm;

import org.jspecify.annotations.NullMarked;
