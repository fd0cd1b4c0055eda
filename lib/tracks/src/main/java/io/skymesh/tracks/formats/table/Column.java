package io.skymesh.tracks.formats.table;

/**
 * A column of a table.
 *
 * @param index counts from 0
 * @param unit one of the units of the column's field, or empty if it is unknown
 */
record Column(int index, String unit) {}
