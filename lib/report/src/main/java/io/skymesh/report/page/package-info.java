/** The map, the report page and plots. Internal. */
@NullMarked
package io.skymesh.report.page;

import org.jspecify.annotations.NullMarked;
