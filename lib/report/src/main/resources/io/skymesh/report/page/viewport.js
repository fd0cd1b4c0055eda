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
    this.metresPerPixel = Math.max((1.25 * (east - west)) / this.width, (1.45 * (north - south)) / this.height) || 100;
    this.x = (west + east) / 2;
    // The legend takes more room at the bottom than the tools do at the top.
    this.y = (south + north) / 2 - 0.03 * this.height * this.metresPerPixel;
  }

  /** Centres some points, and zooms out if it must, unless all lie well inside the view and clear of strips at its top and bottom. */
  reveal(points, top, bottomHeight) {
    const side = Math.min(90, this.width / 5);
    const bottom = Math.max(this.height - bottomHeight, top + 40);
    const inside = ([x, y]) => x >= side && x <= this.width - side && y >= top && y <= bottom;
    if (points.every((point) => inside(this.screen(...point)))) return;
    const ends = (axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis])));
    const [[west, east], [south, north]] = [ends(0), ends(1)];
    this.metresPerPixel = Math.max(this.metresPerPixel, (1.05 * (east - west)) / (this.width - 2 * side), (1.05 * (north - south)) / (bottom - top));
    this.x = (west + east) / 2;
    this.y = (south + north) / 2 + ((top + bottom - this.height) / 2) * this.metresPerPixel;
  }

  key() {
    return [this.x, this.y, this.metresPerPixel, this.width, this.height].join();
  }
}
