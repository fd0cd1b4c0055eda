/** What all kinds of plug-in share: how they are named, found and configured. */
@NullMarked
package io.skymesh.api;

import org.jspecify.annotations.NullMarked;
