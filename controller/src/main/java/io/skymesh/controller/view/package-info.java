/** The map, the report page and plots. Internal. */
@NullMarked
package io.skymesh.controller.view;

import org.jspecify.annotations.NullMarked;
