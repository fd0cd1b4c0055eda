package io.skymesh.tracks.files;

/**
 * A column of a table.
 *
 * @param index from 0
 * @param unit one of its field's, or empty
 */
record Column(int index, String unit) {}
