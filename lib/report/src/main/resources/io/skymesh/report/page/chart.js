/**
 * A chart drawn by uPlot, with a line of exact values above it. Its spec has a `title`, the `x` values, and
 * `series`, each with a `name` and `values` in which null stands for nothing to measure. A `ratio` has an axis
 * from 0 to 100%. Any other axis is logarithmic if its values span two decades, and a button switches that.
 */
class Chart {
  /** Okabe and Ito's colours, which stay apart for the colour-blind. */
  static COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];
  static DASHES = [[], [6, 3], [2, 3], [9, 3, 2, 3]];
  static AXIS = { stroke: "#586578", font: "11px system-ui, sans-serif", grid: { stroke: "#edf0f5", width: 1 }, ticks: { show: false }, gap: 3 };

  /** The x value under the pointer, or null. */
  hovered = null;

  constructor(parent, spec) {
    this.spec = spec;
    this.logged = spec.logOf === "x" ? spec.x : spec.ratio ? [] : spec.series.flatMap((series) => series.values);
    this.logged = this.logged.filter((value) => value !== null);
    const positive = this.logged.filter((value) => value > 0);
    [this.least, this.most] = [Math.min(...positive), Math.max(...positive)];
    this.logarithmic = this.most / this.least >= 100;
    this.button = createElement("button", { className: "link", title: "Switch the scale", hidden: !(this.most / this.least >= 10), onclick: () => this.toggle() });
    this.title = createElement("b", {}, spec.title);
    this.readout = createElement("div", { className: "readout" });
    this.area = createElement("div", { className: "plot" });
    this.figure = createElement("figure", {}, createElement("figcaption", {}, this.title, this.button), this.readout, this.area);
    parent.append(this.figure);
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.area);
  }

  toggle() {
    this.logarithmic = !this.logarithmic;
    this.draw();
  }

  remove() {
    this.observer.disconnect();
    this.plot?.destroy();
    this.figure.remove();
  }

  static label(value) {
    const thousands = Math.min(Math.max(Math.floor(Math.log10(Math.abs(value) || 1) / 3), 0), 3);
    return `${+(value / 1000 ** thousands).toPrecision(6)}${["", " k", " M", " G"][thousands]}`;
  }

  /** A logarithmic axis has no 0, so any zeros get a tick of their own, a decade below the other values. */
  logScale() {
    const hasZero = this.logged.includes(0) || this.spec.bars;
    const [first, last] = [Math.floor(Math.log10(this.least)) - (hasZero ? 1 : 0), Math.ceil(Math.log10(this.most))];
    const step = Math.ceil((last - first) / (this.spec.logOf === "x" ? 8 : 5));
    const ticks = Array.from({ length: Math.ceil((last - first) / step) + 1 }, (_, i) => 10 ** (first + i * step));
    return {
      scale: { distr: 3, range: () => [ticks[0], ticks.at(-1)] },
      axis: { splits: () => ticks, filter: (_, all) => all, values: () => ticks.map((tick, i) => (hasZero && i === 0 ? "0" : Chart.label(tick))) },
      place: (value) => (value === 0 ? ticks[0] : value),
    };
  }

  linearScale(range, whole) {
    const incrs = whole ? { incrs: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power)) } : {};
    return { scale: { range }, axis: { values: (_, ticks) => ticks.map(Chart.label), ...incrs }, place: (value) => value };
  }

  xScale() {
    const { x, bars, logOf } = this.spec;
    if (logOf === "x" && this.logarithmic) return this.logScale();
    return this.linearScale(() => (bars ? [0, x.at(-1) + 1] : [0, x.at(-1) * 1.03 || 1]), bars);
  }

  yScale() {
    if (this.spec.ratio) {
      return { scale: { range: () => [-0.03, 1.03] }, axis: { splits: () => [0, 0.5, 1], values: () => ["0%", "50%", "100%"] }, place: (value) => value };
    }
    return this.logarithmic ? this.logScale() : this.linearScale(() => [0, Math.max(this.most * 1.08, this.spec.whole ? 1 : 0) || 1], this.spec.whole);
  }

  /** The x values, and then the values of each series. */
  columns() {
    return [this.spec.x, ...this.spec.series.map((series) => series.values)];
  }

  style(index) {
    const colour = Chart.COLOURS[index % Chart.COLOURS.length];
    return this.spec.bars
      ? { fill: colour, width: 0, paths: uPlot.paths.bars({ size: [0.8, 48] }), points: { show: false } }
      : { stroke: colour, width: 1.8, dash: Chart.DASHES[index % Chart.DASHES.length].map((length) => length * devicePixelRatio), points: { show: false } };
  }

  draw() {
    this.plot?.destroy();
    this.plot = null;
    if (!this.area.clientWidth) return;
    this.readout.style.minHeight = "";
    this.title.textContent = this.spec.title + (this.logarithmic ? " (log scale)" : "");
    this.button.textContent = this.logarithmic ? "linear" : "log";
    const [x, y] = [this.xScale(), this.yScale()];
    const [xs, ...ys] = this.columns();
    const options = {
      width: this.area.clientWidth,
      height: this.area.clientHeight,
      padding: [7, 24, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, ...x.scale }, y: y.scale },
      axes: [{ ...Chart.AXIS, size: 20, space: 56, ...x.axis }, { ...Chart.AXIS, size: 50, space: 22, ...y.axis }],
      series: [{}, ...ys.map((_, index) => this.style(index))],
      hooks: { drawAxes: [(plot) => this.drawBehind(plot)] },
    };
    this.plot = new uPlot(options, [xs.map(x.place), ...ys.map((values) => values.map((value) => (value === null ? null : y.place(value))))], this.area);
    this.line = createElement("div", { className: "cursor", hidden: true });
    this.plot.over.append(this.line);
    this.plot.over.onpointermove = this.plot.over.onpointerdown = (event) => this.point(event);
    this.plot.over.onpointerleave = () => this.hover(null);
    // uPlot lays itself out in a microtask of its own.
    queueMicrotask(() => this.update());
  }

  drawBehind() {}

  point(event) {
    this.hover(this.plot.posToVal(event.clientX - this.plot.over.getBoundingClientRect().left, "x"));
  }

  hover(value) {
    this.hovered = value;
    this.update();
  }

  /** Shows the values at the point nearest to the pointer, or else at the spec's `resting` point. */
  update() {
    if (!this.plot) return;
    const xs = this.plot.data[0];
    const distance = (i) => Math.abs(this.plot.valToPos(xs[i], "x") - this.plot.valToPos(this.hovered, "x"));
    const index = this.hovered === null ? this.spec.resting : [...xs.keys()].reduce((best, i) => (distance(i) <= distance(best) ? i : best));
    this.readout.textContent = this.spec.describe(index);
    this.placeLine(xs[index]);
  }

  placeLine(value) {
    this.line.hidden = false;
    this.line.style.left = `${this.plot.valToPos(value, "x")}px`;
  }
}

/**
 * A chart over scenario time, which shows the time cursor and the annotations. Its `x` values are the edges of
 * intervals, and a series has one value for each interval. `format` puts a value, with its index and series, into words.
 */
class TimeChart extends Chart {
  constructor(parent, cursor, spec) {
    super(parent, spec);
    this.cursor = cursor;
    this.follow = () => this.update();
    cursor.listeners.add(this.follow);
    this.figure.classList.add("over-time");
  }

  remove() {
    this.cursor.listeners.delete(this.follow);
    super.remove();
  }

  xScale() {
    return { scale: { range: () => [0, this.cursor.endS] }, axis: { values: (_, ticks) => ticks.map(seconds) }, place: (value) => value };
  }

  /** Each interval is a level line from its start to its end. */
  columns() {
    const { x, series } = this.spec;
    return [x.slice(1).flatMap((endS, i) => [x[i], endS]), ...series.map(({ values }) => values.flatMap((value) => [value, value]))];
  }

  /** Shades the spans of each kind of annotation, and draws a line and the number where each begins. */
  drawBehind(plot) {
    const { ctx, bbox } = plot;
    const pixel = (timeS) => Math.round(plot.valToPos(timeS, "x", true));
    ctx.save();
    for (const [kind, annotations] of Map.groupBy(this.cursor.annotations, (each) => each.kind)) {
      const [spans, starts] = [new Path2D(), new Path2D()];
      for (const { startS, endS } of annotations) {
        // A span that covers most of the run would hide the shorter ones, so it is only a strip.
        const long = endS - startS > 0.6 * this.cursor.endS && kind !== "WARMUP";
        (long ? starts : spans).rect(pixel(startS), long ? bbox.top - 5 * devicePixelRatio : bbox.top, pixel(endS) - pixel(startS), long ? 3 * devicePixelRatio : bbox.height);
        starts.rect(pixel(startS), bbox.top, devicePixelRatio, this.cursor.isCrowded() ? 4 * devicePixelRatio : bbox.height);
      }
      ctx.fillStyle = TimeCursor.COLOURS[kind] + "16";
      ctx.fill(spans);
      ctx.fillStyle = TimeCursor.COLOURS[kind] + "90";
      ctx.fill(starts);
    }
    Object.assign(ctx, { font: `${10 * devicePixelRatio}px system-ui, sans-serif`, textAlign: "left", textBaseline: "middle" });
    let freeFrom = 0;
    for (const [index, { kind, startS }] of this.cursor.isCrowded() ? [] : this.cursor.annotations.entries()) {
      if (pixel(startS) < freeFrom) continue;
      ctx.fillStyle = TimeCursor.COLOURS[kind];
      ctx.fillText(index + 1, pixel(startS) + 3 * devicePixelRatio, bbox.top + 0.25 * bbox.height);
      freeFrom = pixel(startS) + 16 * devicePixelRatio;
    }
    if (this.spec.outage) {
      const [left, right] = this.spec.outage.map(pixel);
      ctx.fillStyle = "#1c2430";
      ctx.fillRect(left, bbox.top + bbox.height / 2, Math.max(right - left, 2), 3 * devicePixelRatio);
    }
    ctx.restore();
  }

  point(event) {
    super.point(event);
    if (event.buttons & 1) this.cursor.set(this.hovered);
  }

  update() {
    if (!this.plot) return;
    const { x, series, format } = this.spec;
    const timeS = this.hovered ?? this.cursor.timeS;
    const index = Math.min(Math.max(x.findLastIndex((edgeS) => edgeS <= timeS + 1e-9), 0), x.length - 2);
    const entries = series.map((each, i) => {
      const key = createElement("i", { className: `dash${i % Chart.DASHES.length}` });
      key.style.color = Chart.COLOURS[i % Chart.COLOURS.length];
      const value = each.values[index] === null ? "-" : format(each.values[index], index, each);
      return createElement("span", {}, ...(each.name ? [key, `${each.name} `] : []), createElement("b", {}, value));
    });
    this.readout.replaceChildren(createElement("span", {}, `${span(x[index], x[index + 1])}:`), ...entries);
    // The values may need a second line at some times only, and the page must not jump while the run plays.
    this.readout.style.minHeight = `${this.readout.offsetHeight}px`;
    this.placeLine(this.cursor.timeS);
  }
}
