package io.skymesh.core.geo;

/**
 * The directions in which a terminal can point, relative to the airframe.
 *
 * @param azimuthFromDeg where the sector starts, clockwise from the nose
 * @param azimuthSpanDeg how far it reaches clockwise from there; 360 is all round
 */
public record FieldOfRegard(
    double azimuthFromDeg, double azimuthSpanDeg, double elevationMinDeg, double elevationMaxDeg) {

  public boolean contains(Attitude.Look look) {
    double intoSectorDeg = ((look.azimuthDeg() - azimuthFromDeg) % 360 + 360) % 360;
    return intoSectorDeg <= azimuthSpanDeg
        && look.elevationDeg() >= elevationMinDeg
        && look.elevationDeg() <= elevationMaxDeg;
  }
}
