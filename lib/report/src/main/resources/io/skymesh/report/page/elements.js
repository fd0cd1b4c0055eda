/** What all scripts of the pages use to make elements and to put numbers into words. */
const $ = (id) => document.getElementById(id);

/** Makes an element. A child that is a string becomes text, and is never parsed as HTML. */
function createElement(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Replaces an element's content only if its text has changed, so that a click on it is not lost. */
function fill(id, ...children) {
  const fresh = createElement("div", {}, ...children);
  if (fresh.textContent !== $(id).textContent) $(id).replaceChildren(...fresh.childNodes);
}

const NUMBERS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });
const count = (number) => NUMBERS.format(number);
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const seconds = (timeS) => `${+timeS.toFixed(3)} s`;
const span = (fromS, untilS) => `${+fromS.toFixed(3)} to ${seconds(untilS)}`;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Rounds down, so that only all is 100%. A share that is not nothing is never 0%. */
function percent(share) {
  const shown = Math.floor(share * 1e4 + 1e-9) / 100;
  return shown === 0 && share > 0 ? "<0.01%" : `${shown}%`;
}

/** Gives a rate in a form that a scenario or an order accepts. */
function rate(bits) {
  const rounded = +bits.toPrecision(4);
  const thousands = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), 3);
  return `${+(rounded / 1000 ** thousands).toPrecision(4)} ${["", "k", "M", "G"][thousands]}bit/s`;
}
