package io.skymesh.core.geo;

/** An airframe's axes as unit vectors: out of the nose, the right wing and the roof. */
public record Attitude(Vec3 nose, Vec3 right, Vec3 roof) {
  private static final double MIN_GROUND_SPEED_MPS = 0.1;

  /**
   * A direction relative to the airframe.
   *
   * @param azimuthDeg clockwise from the nose, in [0, 360)
   * @param elevationDeg above the plane of the wings
   */
  public record Look(double azimuthDeg, double elevationDeg) {}

  /**
   * An attitude as an autopilot gives it: turned from level and north by the heading, then by the
   * pitch, and then by the roll.
   *
   * @param headingDeg clockwise from north
   * @param pitchDeg positive with the nose up
   * @param rollDeg positive with the right wing down
   */
  public record Angles(double headingDeg, double pitchDeg, double rollDeg) {}

  public static Attitude of(Vec3 up, Angles angles) {
    Vec3 ahead =
        Sphere.travel(Sphere.north(up), Sphere.east(up), Math.toRadians(angles.headingDeg));
    Vec3 nose = Sphere.travel(ahead, up, Math.toRadians(angles.pitchDeg));
    return banked(nose, ahead.cross(up), Math.toRadians(angles.rollDeg));
  }

  /**
   * Points the nose along the velocity. An airframe that does not move over the ground is level,
   * and has its rest heading.
   *
   * @param bankRad positive with the right wing down
   */
  public static Attitude of(Vec3 up, Vec3 velocityMps, double bankRad, double restHeadingRad) {
    Vec3 across = velocityMps.cross(up);
    if (across.length() < MIN_GROUND_SPEED_MPS) {
      Vec3 ahead = Sphere.travel(Sphere.north(up), Sphere.east(up), restHeadingRad);
      return new Attitude(ahead, ahead.cross(up), up);
    }
    return banked(velocityMps.unit(), across.unit(), bankRad);
  }

  private static Attitude banked(Vec3 nose, Vec3 levelRight, double bankRad) {
    Vec3 levelRoof = levelRight.cross(nose);
    return new Attitude(
        nose,
        Sphere.travel(levelRight, levelRoof, -bankRad),
        Sphere.travel(levelRoof, levelRight, bankRad));
  }

  public Look look(Vec3 direction) {
    double ahead = direction.dot(nose);
    double aside = direction.dot(right);
    double azimuthDeg = Math.toDegrees(StrictMath.atan2(aside, ahead));
    double elevationRad = StrictMath.atan2(direction.dot(roof), StrictMath.hypot(ahead, aside));
    return new Look((azimuthDeg + 360) % 360, Math.toDegrees(elevationRad));
  }
}
