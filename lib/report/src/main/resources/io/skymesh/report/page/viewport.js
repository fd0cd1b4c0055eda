/** Which part of the plane is on the screen. */
class Viewport {
  x = 0;
  y = 0;
  metres = 1000;
  width = 1;
  height = 1;

  screen(x, y) {
    return [this.width / 2 + (x - this.x) / this.metres, this.height / 2 - (y - this.y) / this.metres];
  }

  plane(left, top) {
    return [this.x + (left - this.width / 2) * this.metres, this.y - (top - this.height / 2) * this.metres];
  }

  pan(right, down) {
    this.x -= right * this.metres;
    this.y += down * this.metres;
  }

  /** Keeps the point under some pixel where it is. */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.plane(left, top);
    this.metres = Math.min(Math.max(this.metres / factor, 0.005), 1e5);
    const [movedLeft, movedTop] = this.screen(x, y);
    this.pan(left - movedLeft, top - movedTop);
  }

  /** Shows some nodes. Of hundreds, the outermost few are left out, or they would dwarf the rest. */
  fit(nodes) {
    if (!nodes.length) return;
    const skip = Math.floor(nodes.length / 250);
    const ends = (values) => [values.sort((a, b) => a - b)[skip], values.at(-1 - skip)];
    const [west, east] = ends(nodes.map((node) => node.x));
    const [south, north] = ends(nodes.map((node) => node.y));
    this.x = (west + east) / 2;
    this.y = (south + north) / 2;
    this.metres = Math.max((1.15 * (east - west)) / this.width, (1.3 * (north - south)) / this.height) || 100;
  }

  key() {
    return [this.x, this.y, this.metres, this.width, this.height].join();
  }
}
