/** Draws what moves: nodes, links, weather, jamming and the selected path. */
class MapRenderer {
  static LOAD = ["#2f7fd0", "#27a9d6", "#2fd0b4", "#8be05a", "#ecdd3c", "#ffab3d"];
  static LOSS = ["#2fd0b4", "#8be05a", "#ecdd3c", "#ffab3d", "#ff7040", "#ff3860"];
  static LOSS_STEPS = [0, 0.01, 0.05, 0.2, 0.5];
  static IDLE = "#4d6485";
  static MODES = { greedy: "#ffffff", face: "#ff5fd2", "": "#ffffff" };
  static OTHER_MODE = "#b49bff";
  static PLANE = [[0, -1], [0.14, -0.7], [0.14, -0.25], [0.95, 0.3], [0.95, 0.48], [0.14, 0.22], [0.1, 0.68], [0.38, 0.9], [0.38, 1], [0, 0.9]];
  static OUTLINE = [...MapRenderer.PLANE, ...MapRenderer.PLANE.slice(1, -1).reverse().map(([x, y]) => [-x, y])];

  constructor(map, context) {
    this.map = map;
    this.context = context;
  }

  static modeColour(mode) {
    return Object.hasOwn(MapRenderer.MODES, mode) ? MapRenderer.MODES[mode] : MapRenderer.OTHER_MODE;
  }

  static length(metres) {
    return metres >= 1000 ? `${metres / 1000} km` : `${+metres.toPrecision(2)} m`;
  }

  draw() {
    const { map, context } = this;
    const size = Math.min(Math.max(0.16 * Math.sqrt((map.view.width * map.view.height) / (map.visible.length + 1)), 3.6), 11);
    context.lineCap = context.lineJoin = "round";
    context.font = "12px system-ui, sans-serif";
    this.discs(map.frame.weather, "#9d8cff", "weather");
    this.discs(map.frame.jamming, "#ff5064", "jamming");
    this.links(size / 8);
    this.lines(map.knownLinks, "#ffd9a0", 1.2, [2, 4]);
    for (const [colour, hops] of Map.groupBy(map.path, (hop) => MapRenderer.modeColour(hop[2]))) {
      this.lines(hops, "#0b1524", 7, []);
      this.lines(hops, colour, 3.5, colour === MapRenderer.MODES.greedy ? [] : [7, 6]);
    }
    this.nodes(size);
    this.labels(size);
    this.scaleBar();
  }

  discs(rows, colour, name) {
    const { map, context } = this;
    for (const [lat, lon, radius] of rows) {
      const [x, y] = map.projection.project(lat, lon);
      const [left, top] = map.view.screen(x, y);
      const pixels = (radius * Projection.scaleFactor(x, y)) / map.view.metresPerPixel;
      context.beginPath();
      context.arc(left, top, pixels, 0, 7);
      context.fillStyle = colour + "30";
      context.fill();
      context.strokeStyle = context.fillStyle = colour;
      context.lineWidth = 1;
      context.stroke();
      if (pixels > 16) context.fillText(name, left - context.measureText(name).width / 2, top - pixels - 5);
    }
  }

  /** A link's place on the colour scale, from 0 to 5, or -1 if the link has no traffic. */
  colourIndex([, , , load, loss]) {
    if (load === 0 && loss === 0) return -1;
    if (this.map.colouring === "loss") return MapRenderer.LOSS_STEPS.filter((step) => loss > step).length;
    return Math.min(Math.max(Math.floor(6 + 3 * Math.log10(load / this.map.fullLoad)), 0), 5);
  }

  links(weight) {
    const groups = Map.groupBy(this.map.frame.links, (link) => (link[2] === 0 ? this.colourIndex(link) : -1 - link[2]));
    const colours = this.map.colouring === "loss" ? MapRenderer.LOSS : MapRenderer.LOAD;
    // Canvases draw lines of one pixel many times faster than wider ones.
    const thin = this.map.frame.links.length > 1200 && weight < 0.8;
    this.lines(groups.get(-1), MapRenderer.IDLE, 1, []);
    this.lines(groups.get(-3), "#93a4bd", 1, [2, 5]);
    this.arrows(groups.get(-2) ?? []);
    colours.forEach((colour, colourIndex) => this.lines(groups.get(colourIndex), colour, thin ? 1 : Math.max(weight, 0.7) * (1.3 + colourIndex * 0.22), []));
  }

  lines(pairs = [], colour, width, dashes) {
    const { map, context } = this;
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.setLineDash(dashes);
    for (const [a, b] of pairs) {
      const [from, to] = [map.nodes.get(a), map.nodes.get(b)];
      if (from && to && !(from.outside & to.outside)) {
        context.beginPath();
        context.moveTo(from.left, from.top);
        context.lineTo(to.left, to.top);
        context.stroke();
      }
    }
    context.setLineDash([]);
  }

  /** Draws one-way links as arrows that stop short of the node that does not point back. */
  arrows(pairs) {
    const { map, context } = this;
    context.beginPath();
    for (const [a, b] of pairs) {
      const [from, to] = [map.nodes.get(a), map.nodes.get(b)];
      if (!from || !to) continue;
      const [right, down] = [0.6 * (to.left - from.left), 0.6 * (to.top - from.top)];
      const angle = Math.atan2(down, right);
      const headLength = Math.min(Math.hypot(right, down) / 3, 7);
      context.moveTo(from.left, from.top);
      for (const side of [0, -0.45, 0, 0.45]) {
        const reach = side ? headLength : 0;
        context.lineTo(from.left + right - reach * Math.cos(angle + side), from.top + down - reach * Math.sin(angle + side));
      }
    }
    context.strokeStyle = "#ff8a76";
    context.lineWidth = 1;
    context.stroke();
  }

  nodes(size) {
    const context = this.context;
    for (const node of this.map.visible) {
      const ground = node.speed === 0 && node.alt < 2500;
      const [sin, cos] = [Math.sin(node.angle) * size, Math.cos(node.angle) * size];
      context.beginPath();
      if (node.speed > 0) {
        for (const [x, y] of MapRenderer.OUTLINE) context.lineTo(node.left + x * cos - y * sin, node.top + x * sin + y * cos);
      } else if (ground) {
        const half = Math.max(size * 0.7, 4);
        for (const [x, y] of [[0, -1.2], [1, 0.8], [-1, 0.8]]) context.lineTo(node.left + x * half, node.top + y * half);
      } else {
        context.arc(node.left, node.top, size * 0.45, 0, 7);
      }
      context.fillStyle = ground ? "#ffcf5c" : "#eaf1fb";
      context.fill();
    }
  }

  /** Labels the selected nodes, and then as many others as there is room for. */
  labels(size) {
    const { map, context } = this;
    const selected = [...map.selected, map.hovered].map((index) => map.nodes.get(index)).filter(Boolean);
    const taken = [];
    for (const node of new Set([...selected, ...(map.visible.length <= 120 ? map.visible : [])])) {
      const text = map.ids[node.index];
      const box = [node.left + size + 3, node.top - size - 8, context.measureText(text).width];
      const highlighted = selected.includes(node);
      if (!highlighted && taken.some(([x, y, width]) => Math.abs(y - box[1]) < 14 && x < box[0] + box[2] && box[0] < x + width)) continue;
      taken.push(box);
      context.strokeStyle = "#0b1524";
      context.lineWidth = 3;
      context.strokeText(text, box[0], box[1] + 10);
      context.fillStyle = context.strokeStyle = highlighted ? "#ffffff" : "#9db0cb";
      context.fillText(text, box[0], box[1] + 10);
      if (highlighted) {
        context.beginPath();
        context.arc(node.left, node.top, size + 4, 0, 7);
        context.lineWidth = 1.5;
        context.stroke();
      }
    }
  }

  scaleBar() {
    const { context } = this;
    const view = this.map.view;
    const metresPerPixel = view.metresPerPixel / Projection.scaleFactor(view.x, view.y);
    const metres = Basemap.round(140 * metresPerPixel);
    const left = view.width - 16 - metres / metresPerPixel;
    context.fillStyle = "#c4d1e4";
    context.fillRect(left, view.height - 16, metres / metresPerPixel, 2);
    context.fillText(MapRenderer.length(metres), left, view.height - 22);
  }
}
