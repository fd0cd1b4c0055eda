/** Parses YAML and JSON, and applies overrides from the command line. Internal. */
@NullMarked
package io.skymesh.scenario.yaml;

import org.jspecify.annotations.NullMarked;
