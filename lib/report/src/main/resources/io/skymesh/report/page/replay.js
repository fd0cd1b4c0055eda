/** Plays the frames of a report. Between two frames, positions are interpolated and links stay as they were. */
const map = new NetworkMap();
const { ids, frames } = JSON.parse($("replay").textContent);
const slider = $("time");
const PLAYING_S = 20;
let playing = false;
let later = new Map();
let before = 0;
let drawn = "";

function setPlaying(on) {
  playing = on;
  $("play").textContent = on ? "Pause" : "Play";
  if (on && +slider.value >= +slider.max) slider.value = slider.min;
}

function show(timeS) {
  const index = Math.max(frames.findLastIndex((frame) => frame.timeS <= timeS), 0);
  const [frame, next = frame] = frames.slice(index);
  if (map.frame !== frame) {
    map.setFrame(frame);
    later = map.place(next.nodes);
  }
  const share = (timeS - frame.timeS) / (next.timeS - frame.timeS) || 0;
  map.draw((node) => {
    const goal = later.get(node.index) ?? node;
    return [node.x + (goal.x - node.x) * share, node.y + (goal.y - node.y) * share];
  });
  const up = frame.links.filter((link) => link[2] === 0).length;
  $("clock").textContent = `${timeS.toFixed(1)} s; ${frame.nodes.length} nodes and ${up} links at ${frame.timeS.toFixed(1)} s`;
}

function animate(now) {
  if (playing) {
    slider.value = +slider.value + ((now - before) / 1000) * Math.max(1, slider.max / PLAYING_S);
    setPlaying(+slider.value < +slider.max);
  }
  before = now;
  map.resize();
  const state = [slider.value, map.view.key(), map.selected, map.hovered, map.colouring].join();
  if (state !== drawn) show(+slider.value);
  drawn = state;
  requestAnimationFrame(animate);
}

if (frames.length) {
  map.setIds(ids);
  map.centre(frames.flatMap((frame) => frame.nodes));
  frames.forEach((frame) => map.extendLoadScale(frame));
  Object.assign(slider, { min: frames[0].timeS, max: frames.at(-1).timeS, value: frames[frames.length >> 1].timeS });
  $("play").onclick = () => setPlaying(!playing);
  requestAnimationFrame(animate);
}
