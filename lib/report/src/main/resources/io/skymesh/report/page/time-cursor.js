/** The one scenario time that the map and all charts show, with the slider and the button that move it. */
class TimeCursor {
  /** Playing a whole run takes at most this long. */
  static PLAYING_S = 20;
  static MAX_LANES = 4;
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
    new ResizeObserver(() => this.drawTrack()).observe($("time"));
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

  /** Whether there are too many annotations to draw each with its number. */
  isCrowded() {
    return this.annotations.length > 50;
  }

  /** Draws each annotation as a numbered bar under the slider. One that fits in no lane is only a tick at its start. */
  drawTrack() {
    const canvas = $("track");
    const [width, laneHeight] = [canvas.clientWidth, 11];
    const freeFrom = [];
    const bars = this.annotations.map((each, index) => {
      const label = `${index + 1}`;
      const labelWidth = 7 * label.length + 4;
      const left = Math.min((each.startS / this.endS) * width, width - 2);
      const length = Math.max(((each.endS - each.startS) / this.endS) * width, 2);
      const labelLeft = length >= labelWidth ? left : left + length + labelWidth > width ? left - labelWidth : left + length;
      const lane = [...Array(this.isCrowded() ? 0 : TimeCursor.MAX_LANES).keys()].find((i) => (freeFrom[i] ?? -Infinity) < Math.min(left, labelLeft));
      if (lane !== undefined) freeFrom[lane] = Math.max(left + length, labelLeft + labelWidth) + 1;
      return { label, labelLeft, left, length, lane, colour: TimeCursor.COLOURS[each.kind] };
    });
    const height = (freeFrom.length + (bars.some((bar) => bar.lane === undefined) ? 0.5 : 0)) * laneHeight;
    canvas.style.height = `${height}px`;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = "bold 10px system-ui, sans-serif";
    for (const { label, labelLeft, left, length, lane, colour } of bars) {
      context.fillStyle = colour;
      context.fillRect(left, (lane ?? freeFrom.length) * laneHeight, lane === undefined ? 1 : length, laneHeight - 1);
      context.fillStyle = "#fff";
      if (lane !== undefined) context.fillText(label, labelLeft + 2, lane * laneHeight + 9);
    }
  }
}
