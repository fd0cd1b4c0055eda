/** Which part of the plane is on the screen. */
class Viewport {
  x = 0;
  y = 0;
  metresPerPixel = 1000;
  width = 1;
  height = 1;

  screen(x, y) {
    return [this.width / 2 + (x - this.x) / this.metresPerPixel, this.height / 2 - (y - this.y) / this.metresPerPixel];
  }

  plane(left, top) {
    return [this.x + (left - this.width / 2) * this.metresPerPixel, this.y - (top - this.height / 2) * this.metresPerPixel];
  }

  pan(right, down) {
    this.x -= right * this.metresPerPixel;
    this.y += down * this.metresPerPixel;
  }

  /** Zooms so that the point under the given pixel stays in place. */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.plane(left, top);
    this.metresPerPixel = Math.min(Math.max(this.metresPerPixel / factor, 0.005), 1e5);
    const [movedLeft, movedTop] = this.screen(x, y);
    this.pan(left - movedLeft, top - movedTop);
  }

  /** Zooms to show some nodes. Of hundreds, the outermost few are ignored, so that the rest fill the view. */
  fit(nodes) {
    if (!nodes.length) return;
    const skip = Math.floor(nodes.length / 250);
    const ends = (values) => [values.sort((a, b) => a - b)[skip], values.at(-1 - skip)];
    const [west, east] = ends(nodes.map((node) => node.x));
    const [south, north] = ends(nodes.map((node) => node.y));
    this.x = (west + east) / 2;
    this.y = (south + north) / 2;
    this.metresPerPixel = Math.max((1.15 * (east - west)) / this.width, (1.3 * (north - south)) / this.height) || 100;
  }

  key() {
    return [this.x, this.y, this.metresPerPixel, this.width, this.height].join();
  }
}
