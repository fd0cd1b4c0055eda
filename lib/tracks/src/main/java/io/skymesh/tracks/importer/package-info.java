/**
 * Imports track files: chooses a format for each file, and collects, cleans and filters its
 * reports.
 */
@NullMarked
package io.skymesh.tracks.importer;

import org.jspecify.annotations.NullMarked;
