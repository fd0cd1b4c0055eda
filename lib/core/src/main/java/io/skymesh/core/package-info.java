/**
 * What every role shares. This package and those below it are internal, except for the classes that
 * docs/reference/plugins.md lists as public.
 */
@NullMarked
package io.skymesh.core;

import org.jspecify.annotations.NullMarked;
