/** What the controller tells each role, in every runtime. Internal. */
@NullMarked
package io.skymesh.controller.briefing;

import org.jspecify.annotations.NullMarked;
