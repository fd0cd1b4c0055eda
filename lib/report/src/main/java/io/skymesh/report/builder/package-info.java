/** Builds the report from the roles' measurements. */
@NullMarked
package io.skymesh.report.builder;

import org.jspecify.annotations.NullMarked;
