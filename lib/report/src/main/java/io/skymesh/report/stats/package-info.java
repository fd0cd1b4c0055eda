/** What the roles have measured during a run, from which the report is built. */
@NullMarked
package io.skymesh.report.stats;

import org.jspecify.annotations.NullMarked;
