/** The one scenario time that the map and all charts show, with the slider and the button that move it. */
class TimeCursor {
  /** Playing a whole run takes at most this long. */
  static PLAYING_S = 20;
  static COLOURS = { FAULT: "#d92d43", ORDER: "#1f6fd0", MOVE: "#1f6fd0", APP: "#8a3ffc", HOST: "#a86400", WARMUP: "#7b8798" };

  timeS = 0;
  playing = false;
  listeners = new Set();

  constructor(endS, annotations) {
    this.endS = endS;
    this.annotations = annotations;
    Object.assign($("time"), { min: 0, max: endS, oninput: () => this.set(+$("time").value) });
    $("play").onclick = () => this.setPlaying(!this.playing);
    $("track").onclick = (event) => this.set((event.offsetX / $("track").clientWidth) * endS);
    new ResizeObserver(() => this.drawTrack()).observe($("track"));
  }

  set(timeS) {
    this.timeS = Math.min(Math.max(timeS, 0), this.endS);
    $("time").value = this.timeS;
    this.listeners.forEach((listener) => listener());
  }

  setPlaying(on) {
    this.playing = on;
    $("play").textContent = on ? "Pause" : "Play";
    if (on && this.timeS >= this.endS) this.set(0);
  }

  advance(realS) {
    if (!this.playing) return;
    this.set(this.timeS + realS * Math.max(1, this.endS / TimeCursor.PLAYING_S));
    if (this.timeS >= this.endS) this.setPlaying(false);
  }

  /** The annotations that hold now. One of an instant holds for a fiftieth of the run, so that it can be seen. */
  active() {
    const endS = (each) => (each.endS > each.startS ? each.endS : each.startS + this.endS / 50);
    return this.annotations.filter((each) => each.startS <= this.timeS + 1e-6 && (this.timeS < endS(each) || each.endS === this.endS));
  }

  /** Draws each annotation as a bar under the slider, with its number where there is room. */
  drawTrack() {
    const canvas = $("track");
    const [width, laneHeight, lanes] = [canvas.clientWidth, 11, 2];
    [canvas.width, canvas.height] = [width * devicePixelRatio, lanes * laneHeight * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = "bold 10px system-ui, sans-serif";
    const freeFrom = Array(lanes).fill(-1);
    this.annotations.forEach((each, index) => {
      const label = `${index + 1}`;
      const labelWidth = context.measureText(label).width + 5;
      const left = Math.min((each.startS / this.endS) * width, width - 2);
      const length = Math.max(((each.endS - each.startS) / this.endS) * width, 2);
      const free = freeFrom.findIndex((from) => from < left);
      const lane = free < 0 ? lanes - 1 : free;
      context.fillStyle = TimeCursor.COLOURS[each.kind];
      context.fillRect(left, lane * laneHeight, length, laneHeight - 1);
      if (free >= 0) {
        context.fillStyle = "#fff";
        const beside = left + length + labelWidth > width ? left - labelWidth : left + length;
        context.fillText(label, (length < labelWidth ? beside : left) + 2, lane * laneHeight + 9);
        freeFrom[lane] = left + length + (length < labelWidth ? labelWidth : 0);
      }
    });
  }
}
