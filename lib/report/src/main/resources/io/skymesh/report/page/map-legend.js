/** The map's legend. It lists every mark that the map has drawn so far, and the scale of the links' colours. */
class MapLegend {
  shown = new Set();

  showMarks(names) {
    if ([...names].every((name) => this.shown.has(name))) return;
    names.forEach((name) => this.shown.add(name));
    const entries = Object.entries(MARKS).filter(([name]) => this.shown.has(name));
    $("marks").replaceChildren(...entries.map(([, mark]) => createElement("span", {}, MapLegend.swatch(mark), mark.name)));
  }

  showScale(colouring, fullLoad) {
    const loss = colouring === "loss";
    $("ramp").style.background = `linear-gradient(90deg, ${(loss ? MapRenderer.LOSS : MapRenderer.LOAD).join()})`;
    $("ramp-min").textContent = loss ? "none" : rate(fullLoad / 100);
    $("ramp-max").textContent = loss ? "over half" : rate(fullLoad);
  }

  static swatch(mark) {
    const canvas = createElement("canvas", { width: 52, height: 40 });
    const context = canvas.getContext("2d");
    context.scale(2, 2);
    if (mark.dashes) {
      Object.assign(context, { strokeStyle: mark.colour, lineWidth: Math.max(mark.width, 1.5) });
      context.setLineDash(mark.dashes);
      context.stroke(new Path2D("M1 10H25" + (mark.arrow ? "l-6-3m6 3l-6 3" : "")));
      context.setLineDash([]);
    }
    mark.draw?.(context, 13, 10, 6, 1);
    return canvas;
  }
}
