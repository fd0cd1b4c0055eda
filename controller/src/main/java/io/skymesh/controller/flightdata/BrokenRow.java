package io.skymesh.controller.flightdata;

/** One row cannot be read. The others still can. */
final class BrokenRow extends RuntimeException {
  BrokenRow(String cause) {
    super(cause, null, false, false);
  }
}
