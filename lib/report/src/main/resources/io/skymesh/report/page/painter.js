/** Draws what moves: nodes, links, weather, jamming and the chosen path. */
class Painter {
  static LOAD = ["#2f7fd0", "#27a9d6", "#2fd0b4", "#8be05a", "#ecdd3c", "#ffab3d"];
  static LOSS = ["#2fd0b4", "#8be05a", "#ecdd3c", "#ffab3d", "#ff7040", "#ff3860"];
  static LOSS_STEPS = [0, 0.01, 0.05, 0.2, 0.5];
  static IDLE = "#4d6485";
  static MODES = { greedy: "#ffffff", face: "#ff5fd2", "": "#ffffff" };
  static OTHER_MODE = "#b49bff";
  static PLANE = [[0, -1], [0.14, -0.7], [0.14, -0.25], [0.95, 0.3], [0.95, 0.48], [0.14, 0.22], [0.1, 0.68], [0.38, 0.9], [0.38, 1], [0, 0.9]];
  static OUTLINE = [...Painter.PLANE, ...Painter.PLANE.slice(1, -1).reverse().map(([x, y]) => [-x, y])];

  constructor(map, pen) {
    this.map = map;
    this.pen = pen;
  }

  static modeColour(mode) {
    return Object.hasOwn(Painter.MODES, mode) ? Painter.MODES[mode] : Painter.OTHER_MODE;
  }

  static length(metres) {
    return metres >= 1000 ? `${metres / 1000} km` : `${+metres.toPrecision(2)} m`;
  }

  draw() {
    const { map, pen } = this;
    const size = Math.min(Math.max(0.16 * Math.sqrt((map.view.width * map.view.height) / (map.visible.length + 1)), 3.6), 11);
    pen.lineCap = pen.lineJoin = "round";
    pen.font = "12px system-ui, sans-serif";
    this.discs(map.frame.weather, "#9d8cff", "weather");
    this.discs(map.frame.jamming, "#ff5064", "jamming");
    this.links(size / 8);
    this.lines(map.believed, "#ffd9a0", 1.2, [2, 4]);
    for (const [colour, hops] of Map.groupBy(map.path, (hop) => Painter.modeColour(hop[2]))) {
      this.lines(hops, "#0b1524", 7, []);
      this.lines(hops, colour, 3.5, colour === Painter.MODES.greedy ? [] : [7, 6]);
    }
    this.nodes(size);
    this.labels(size);
    this.scaleBar();
  }

  discs(rows, colour, name) {
    const { map, pen } = this;
    for (const [lat, lon, radius] of rows) {
      const [x, y] = map.projection.place(lat, lon);
      const [left, top] = map.view.screen(x, y);
      const pixels = (radius * Projection.stretch(x, y)) / map.view.metres;
      pen.beginPath();
      pen.arc(left, top, pixels, 0, 7);
      pen.fillStyle = colour + "30";
      pen.fill();
      pen.strokeStyle = pen.fillStyle = colour;
      pen.lineWidth = 1;
      pen.stroke();
      if (pixels > 16) pen.fillText(name, left - pen.measureText(name).width / 2, top - pixels - 5);
    }
  }

  /** From 0 to 5; -1 for a link without traffic. */
  rank([, , , load, loss]) {
    if (load === 0 && loss === 0) return -1;
    if (this.map.colouring === "loss") return Painter.LOSS_STEPS.filter((step) => loss > step).length;
    return Math.min(Math.max(Math.floor(6 + 3 * Math.log10(load / this.map.fullLoad)), 0), 5);
  }

  links(weight) {
    const groups = Map.groupBy(this.map.frame.links, (link) => (link[2] === 0 ? this.rank(link) : -1 - link[2]));
    const colours = this.map.colouring === "loss" ? Painter.LOSS : Painter.LOAD;
    // Canvases draw lines of one pixel many times faster than wider ones.
    const thin = this.map.frame.links.length > 1200 && weight < 0.8;
    this.lines(groups.get(-1), Painter.IDLE, 1, []);
    this.lines(groups.get(-3), "#93a4bd", 1, [2, 5]);
    this.arrows(groups.get(-2) ?? []);
    colours.forEach((colour, rank) => this.lines(groups.get(rank), colour, thin ? 1 : Math.max(weight, 0.7) * (1.3 + rank * 0.22), []));
  }

  lines(pairs = [], colour, width, dashes) {
    const { map, pen } = this;
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.setLineDash(dashes);
    for (const [a, b] of pairs) {
      const [from, to] = [map.nodes.get(a), map.nodes.get(b)];
      if (from && to && !(from.outside & to.outside)) {
        pen.beginPath();
        pen.moveTo(from.left, from.top);
        pen.lineTo(to.left, to.top);
        pen.stroke();
      }
    }
    pen.setLineDash([]);
  }

  /** One-way links stop short of the node that does not answer. */
  arrows(pairs) {
    const { map, pen } = this;
    pen.beginPath();
    for (const [a, b] of pairs) {
      const [from, to] = [map.nodes.get(a), map.nodes.get(b)];
      if (!from || !to) continue;
      const [right, down] = [0.6 * (to.left - from.left), 0.6 * (to.top - from.top)];
      const angle = Math.atan2(down, right);
      const barb = Math.min(Math.hypot(right, down) / 3, 7);
      pen.moveTo(from.left, from.top);
      for (const side of [0, -0.45, 0, 0.45]) {
        const reach = side ? barb : 0;
        pen.lineTo(from.left + right - reach * Math.cos(angle + side), from.top + down - reach * Math.sin(angle + side));
      }
    }
    pen.strokeStyle = "#ff8a76";
    pen.lineWidth = 1;
    pen.stroke();
  }

  nodes(size) {
    const pen = this.pen;
    for (const node of this.map.visible) {
      const ground = node.speed === 0 && node.alt < 2500;
      const [sin, cos] = [Math.sin(node.angle) * size, Math.cos(node.angle) * size];
      pen.beginPath();
      if (node.speed > 0) {
        for (const [x, y] of Painter.OUTLINE) pen.lineTo(node.left + x * cos - y * sin, node.top + x * sin + y * cos);
      } else if (ground) {
        const half = Math.max(size * 0.7, 4);
        for (const [x, y] of [[0, -1.2], [1, 0.8], [-1, 0.8]]) pen.lineTo(node.left + x * half, node.top + y * half);
      } else {
        pen.arc(node.left, node.top, size * 0.45, 0, 7);
      }
      pen.fillStyle = ground ? "#ffcf5c" : "#eaf1fb";
      pen.fill();
    }
  }

  /** Those that are chosen first, and then as many as have room. */
  labels(size) {
    const { map, pen } = this;
    const chosen = [...map.chosen, map.hovered].map((index) => map.nodes.get(index)).filter(Boolean);
    const taken = [];
    for (const node of new Set([...chosen, ...(map.visible.length <= 120 ? map.visible : [])])) {
      const text = map.ids[node.index];
      const box = [node.left + size + 3, node.top - size - 8, pen.measureText(text).width];
      const special = chosen.includes(node);
      if (!special && taken.some(([x, y, width]) => Math.abs(y - box[1]) < 14 && x < box[0] + box[2] && box[0] < x + width)) continue;
      taken.push(box);
      pen.strokeStyle = "#0b1524";
      pen.lineWidth = 3;
      pen.strokeText(text, box[0], box[1] + 10);
      pen.fillStyle = pen.strokeStyle = special ? "#ffffff" : "#9db0cb";
      pen.fillText(text, box[0], box[1] + 10);
      if (special) {
        pen.beginPath();
        pen.arc(node.left, node.top, size + 4, 0, 7);
        pen.lineWidth = 1.5;
        pen.stroke();
      }
    }
  }

  scaleBar() {
    const { pen } = this;
    const view = this.map.view;
    const metresAPixel = view.metres / Projection.stretch(view.x, view.y);
    const metres = Basemap.round(140 * metresAPixel);
    const left = view.width - 16 - metres / metresAPixel;
    pen.fillStyle = "#c4d1e4";
    pen.fillRect(left, view.height - 16, metres / metresAPixel, 2);
    pen.fillText(Painter.length(metres), left, view.height - 22);
  }
}
