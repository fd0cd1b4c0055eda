const EARTH_M = 6371008.8;
const RAD = Math.PI / 180;

/**
 * The stereographic projection around a centre, in metres east and north. It keeps angles and
 * circles, and has no seam at the antimeridian or a pole.
 */
class Projection {
  constructor(lat, lon) {
    this.lon = lon;
    this.sin = Math.sin(lat * RAD);
    this.cos = Math.cos(lat * RAD);
  }

  /** Makes a projection that is centred on the nodes in some rows of a frame. */
  static around(nodes) {
    let [x, y, z] = [0, 0, 0];
    for (const [, lat, lon] of nodes) {
      x += Math.cos(lat * RAD) * Math.cos(lon * RAD);
      y += Math.cos(lat * RAD) * Math.sin(lon * RAD);
      z += Math.sin(lat * RAD);
    }
    return new Projection(Math.atan2(z, Math.hypot(x, y)) / RAD, Math.atan2(y, x) / RAD);
  }

  project(lat, lon) {
    const sin = Math.sin(lat * RAD);
    const cos = Math.cos(lat * RAD);
    const turn = (lon - this.lon) * RAD;
    const k = (2 * EARTH_M) / Math.max(1 + this.sin * sin + this.cos * cos * Math.cos(turn), 1e-4);
    return [k * cos * Math.sin(turn), k * (this.cos * sin - this.sin * cos * Math.cos(turn))];
  }

  unproject(x, y) {
    const rho = Math.hypot(x, y) || 1e-9;
    const c = 2 * Math.atan(rho / (2 * EARTH_M));
    const lat = Math.asin(Math.cos(c) * this.sin + (y * Math.sin(c) * this.cos) / rho) / RAD;
    const turn = Math.atan2(x * Math.sin(c), rho * this.cos * Math.cos(c) - y * this.sin * Math.sin(c));
    return [lat, ((this.lon + turn / RAD + 540) % 360) - 180];
  }

  /** The metres in the plane that one metre on the ground takes at a point. */
  static scaleFactor(x, y) {
    return 1 + (x * x + y * y) / (4 * EARTH_M * EARTH_M);
  }

  /** The angle in the plane, clockwise from up, of a heading at a place. */
  bearing(lat, lon, heading) {
    const step = lat > 0 ? -1e-4 : 1e-4;
    const [x, y] = this.project(lat, lon);
    const [x2, y2] = this.project(lat + step, lon);
    return Math.atan2((x2 - x) / step, (y2 - y) / step) + heading * RAD;
  }
}
