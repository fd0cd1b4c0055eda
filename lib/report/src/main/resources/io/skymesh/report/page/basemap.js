/** Draws land, lakes and borders. When the map is zoomed in too far for them, it draws a grid. */
class Basemap {
  static DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

  /** The outlines are accurate to a kilometre or two, so they are left out at a finer scale than this. */
  static MIN_METRES_PER_PIXEL = 40;

  constructor(projection) {
    const data = JSON.parse(document.getElementById("land").textContent);
    const lines = (name) => data[name].map((text) => Basemap.decode(text));
    this.land = Basemap.areas(lines("land"), projection);
    this.lakes = Basemap.areas(lines("lakes"), projection);
    this.borders = Basemap.strokes(lines("borders"), projection);
    this.states = Basemap.strokes(lines("states"), projection);
  }

  /** Decodes a line. Its text has steps of longitude and latitude in hundredths of a degree, as zigzag varints with five bits in each digit. */
  static decode(text) {
    const points = [];
    const at = [0, 0];
    let [value, shift, axis] = [0, 0, 0];
    for (const digit of text) {
      const bits = Basemap.DIGITS.indexOf(digit);
      value |= (bits & 31) << shift;
      shift += 5;
      if (bits < 32) {
        at[axis] += value & 1 ? -(value + 1) / 2 : value / 2;
        if (axis === 1) points.push([at[1] / 100, at[0] / 100]);
        [value, shift, axis] = [0, 0, 1 - axis];
      }
    }
    return points;
  }

  static trace(path, points) {
    points.forEach(([x, y], i) => (i ? path.lineTo(x / 1e3, y / 1e3) : path.moveTo(x / 1e3, y / 1e3)));
  }

  static strokes(lines, projection) {
    const path = new Path2D();
    for (const line of lines) Basemap.trace(path, line.map(([lat, lon]) => projection.project(lat, lon)));
    return path;
  }

  static areas(rings, projection) {
    const path = new Path2D();
    for (const ring of rings) {
      const points = ring.map(([lat, lon]) => projection.project(lat, lon));
      Basemap.trace(path, points);
      path.closePath();
      // A ring around the centre's antipode comes out turned inside out.
      const far = points.every(([x, y]) => Math.hypot(x, y) > EARTH_M / 2);
      if (far && Basemap.surroundsOrigin(points) && Math.hypot(...projection.project(...Basemap.middle(ring))) > 2 * EARTH_M) {
        path.rect(-1e7, -1e7, 2e7, 2e7);
      }
    }
    return path;
  }

  static middle(ring) {
    const centre = Projection.around(ring.map((point) => [0, ...point]));
    return [Math.asin(centre.sin) / RAD, centre.lon];
  }

  static surroundsOrigin(points) {
    let inside = false;
    points.forEach(([x, y], i) => {
      const [x2, y2] = points.at(i - 1);
      if (y > 0 !== y2 > 0 && x + ((x2 - x) * y) / (y - y2) > 0) inside = !inside;
    });
    return inside;
  }

  /** Rounds a number down to 1, 2 or 5 times a power of ten. */
  static round(metres) {
    const power = 10 ** Math.floor(Math.log10(metres));
    return power * (metres >= 5 * power ? 5 : metres >= 2 * power ? 2 : 1);
  }

  draw(context, view) {
    context.fillStyle = "#0b1524";
    context.fillRect(0, 0, view.width, view.height);
    if (view.metresPerPixel < Basemap.MIN_METRES_PER_PIXEL) return this.drawGrid(context, view);
    const scale = 1e3 / view.metresPerPixel;
    context.save();
    context.transform(scale, 0, 0, -scale, ...view.screen(0, 0));
    context.lineJoin = "round";
    context.lineWidth = 1 / scale;
    context.fillStyle = "#1a2739";
    context.fill(this.land, "evenodd");
    for (const [path, colour] of [[this.land, "#33465f"], [this.states, "#27374d"], [this.borders, "#3d516c"]]) {
      context.strokeStyle = colour;
      context.stroke(path);
    }
    context.fillStyle = "#0b1524";
    context.fill(this.lakes, "evenodd");
    context.strokeStyle = "#2b3c53";
    context.stroke(this.lakes);
    context.restore();
  }

  drawGrid(context, view) {
    const step = Basemap.round(140 * view.metresPerPixel) / view.metresPerPixel;
    const [left, top] = view.screen(0, 0);
    context.beginPath();
    for (let x = left % step; x < view.width; x += step) context.rect(Math.round(x), 0, 1, view.height);
    for (let y = top % step; y < view.height; y += step) context.rect(0, Math.round(y), view.width, 1);
    context.fillStyle = "#1c2b40";
    context.fill();
  }
}
