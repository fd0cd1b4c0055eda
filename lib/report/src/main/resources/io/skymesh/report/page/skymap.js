const $ = (id) => document.getElementById(id);

/** Makes an element. Its children may be texts, which stay texts. */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function rate(bits) {
  const thousands = Math.min(Math.floor(Math.log10(Math.max(bits, 1)) / 3), 3);
  return `${+(bits / 1000 ** thousands).toPrecision(3)} ${["", "k", "M", "G"][thousands]}bit/s`;
}

/** The map of both pages: its state, and the pointer. Nodes are named by their place among the ids. */
class SkyMap {
  /** Among more, a node must be chosen before it can be dragged, or the map could not be. */
  static FEW = 200;

  view = new Viewport();
  ids = [];
  frame = { links: [], weather: [], jamming: [] };
  nodes = new Map();
  visible = [];
  chosen = [];
  path = [];
  believed = [];
  colouring = "load";
  fullLoad = 1e4;

  /** Nodes that the user has put somewhere, until the run has them there too. */
  held = new Map();

  onChoose = () => {};

  /** Takes a node and where it was dropped. Without it, none can be dragged. */
  onDrop = null;

  /** Takes a place; false to treat the click as usual. */
  onPlace = () => false;

  constructor() {
    this.canvas = $("sky");
    this.canvas.onpointerdown = (event) => this.press(event);
    this.canvas.onpointermove = (event) => this.move(event);
    this.canvas.onpointerup = (event) => this.release(event);
    this.canvas.onpointercancel = () => (this.grip = null);
    this.canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    $("closer").onclick = () => this.view.zoom(1.6);
    $("further").onclick = () => this.view.zoom(1 / 1.6);
    $("fit").onclick = () => this.view.fit([...this.nodes.values()]);
    $("colouring").onchange = () => this.setLegend();
    $("search").onchange = () => this.search($("search"), 0);
    this.setLegend();
  }

  setIds(ids) {
    if (ids.length !== this.ids.length) {
      this.ids = ids;
      this.indexOf = new Map(ids.map((id, index) => [id, index]));
      $("ids").replaceChildren(...ids.map((value) => make("option", { value })));
    }
  }

  /** Makes the projection from some rows, and shows them. */
  centre(rows) {
    this.projection = Projection.around(rows);
    this.basemap = new Basemap(this.projection);
    this.resize();
    this.view.fit([...this.place(rows).values()]);
  }

  place(rows) {
    return new Map(
      rows.map(([index, lat, lon, alt, heading, speed]) => {
        const [x, y] = this.projection.place(lat, lon);
        return [index, { index, x, y, alt, heading, speed, angle: this.projection.bearing(lat, lon, heading) }];
      }),
    );
  }

  setFrame(frame) {
    this.frame = frame;
    this.nodes = this.place(frame.nodes);
    this.allowFor(frame);
  }

  /** The scale of the colours only grows, so that a colour keeps its meaning. */
  allowFor(frame) {
    const most = frame.links.reduce((load, link) => Math.max(load, link[3]), 1);
    if (most > this.fullLoad) {
      this.fullLoad = Basemap.round(most * 2.5);
      this.setLegend();
    }
  }

  setLegend() {
    this.colouring = $("colouring").value;
    const loss = this.colouring === "loss";
    $("ramp").style.background = `linear-gradient(90deg, ${(loss ? Painter.LOSS : Painter.LOAD).join()})`;
    $("least").textContent = loss ? "0%" : rate(this.fullLoad / 100);
    $("most").textContent = loss ? "over 50%" : rate(this.fullLoad);
  }

  /** Makes what was typed the first or second chosen node: an id, or the start of one. */
  search(input, slot) {
    const text = input.value.trim();
    const starts = (id) => id.toLowerCase().startsWith(text.toLowerCase());
    const index = text ? (this.indexOf.get(text) ?? this.ids.findIndex(starts)) : -1;
    input.classList.toggle("wrong", index < 0 && text !== "");
    if (index >= 0 || !text) this.choose([...this.chosen.slice(0, slot), index].filter((chosen) => chosen >= 0));
    const node = this.nodes.get(index);
    if (node?.outside) [this.view.x, this.view.y] = [node.x, node.y];
  }

  choose(indices) {
    this.chosen = [...new Set(indices)];
    this.onChoose();
  }

  nodeAt({ offsetX, offsetY }) {
    const distance = (node) => Math.hypot(node.left - offsetX, node.top - offsetY);
    return this.visible.filter((node) => distance(node) < 12).sort((a, b) => distance(a) - distance(b))[0]?.index;
  }

  press(event) {
    const index = this.nodeAt(event);
    const movable = this.onDrop && index !== undefined && (this.visible.length <= SkyMap.FEW || this.chosen.includes(index));
    this.grip = { index, movable, left: event.offsetX, top: event.offsetY, moved: false };
    this.canvas.setPointerCapture(event.pointerId);
  }

  move(event) {
    const grip = this.grip;
    if (!grip) {
      this.hovered = this.nodeAt(event);
      this.canvas.style.cursor = this.hovered === undefined ? "" : "pointer";
      return;
    }
    grip.moved ||= Math.hypot(event.offsetX - grip.left, event.offsetY - grip.top) > 4;
    if (grip.moved && grip.movable) {
      this.held.set(grip.index, { at: this.view.plane(event.offsetX, event.offsetY), untilS: Infinity });
    } else if (grip.moved) {
      this.view.pan(event.offsetX - grip.left, event.offsetY - grip.top);
      [grip.left, grip.top] = [event.offsetX, event.offsetY];
    }
  }

  release(event) {
    const grip = this.grip;
    this.grip = null;
    if (!grip || !this.projection) return;
    const place = this.projection.locate(...this.view.plane(event.offsetX, event.offsetY));
    if (grip.moved) {
      if (grip.movable) this.onDrop(grip.index, place);
    } else if (!this.onPlace(place)) {
      this.choose(grip.index === undefined ? [] : [...this.chosen.slice(0, event.shiftKey ? 1 : 0), grip.index]);
    }
  }

  wheel(event) {
    event.preventDefault();
    this.view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
  }

  resize() {
    [this.view.width, this.view.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  pen(canvas) {
    const [width, height] = [this.view.width, this.view.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const pen = canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.view.width, this.view.height);
    return pen;
  }

  /** Draws, with each node where a function puts it in the plane. */
  draw(position) {
    if (!this.projection) return;
    this.resize();
    const view = this.view;
    if (this.drawnKey !== view.key()) {
      this.drawnKey = view.key();
      this.basemap.draw(this.pen($("ground")), view);
    }
    this.visible = [];
    for (const node of this.nodes.values()) {
      [node.left, node.top] = view.screen(...(this.held.get(node.index)?.at ?? position(node)));
      node.outside = (node.left < -9) | ((node.left > view.width + 9) << 1) | ((node.top < -9) << 2) | ((node.top > view.height + 9) << 3);
      if (!node.outside) this.visible.push(node);
    }
    new Painter(this, this.pen(this.canvas)).draw();
  }

  /** Where a node is some seconds after its frame, if it flies straight on. */
  static ahead(node, seconds) {
    const metres = node.speed * seconds * Projection.stretch(node.x, node.y);
    return [node.x + metres * Math.sin(node.angle), node.y + metres * Math.cos(node.angle)];
  }
}
