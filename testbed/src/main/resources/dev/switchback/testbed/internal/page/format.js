// The report's data, its colours, and numbers as text. Nothing depends on the reader's locale.

const report = JSON.parse(document.getElementById("data").textContent);

const COLOUR = {
  ink: "#17212f", muted: "#5b6778", grid: "#e7ebf0", idle: "#c3cbd6",
  good: "#0f8a6d", late: "#d98207", bad: "#d12f3f", before: "#2f6fde", after: "#8a3ffc",
};
const NONE = "–";

const FORMATS = Array.from({ length: 7 }, (_, digits) => new Intl.NumberFormat("en-US", { maximumFractionDigits: digits }));
const number = (value, digits = 0) => FORMATS[digits].format(value);
const ms = (value) => (value == null ? NONE : `${number(value, 2)}\u00a0ms`);
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const highest = (values) => values.reduce((a, b) => Math.max(a, b), 0);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** A share that is short of the whole, or over it, never rounds to it. */
function percent(fraction) {
  if (fraction == null) return NONE;
  if (Math.abs(fraction - 1) > 1e-9 && Math.abs(fraction - 1) < 0.0005) return fraction < 1 ? ">99.9%" : ">100%";
  return `${number(100 * fraction, 1)}%`;
}

function rate(bps) {
  const [scale, prefix] = [[1e12, "T"], [1e9, "G"], [1e6, "M"], [1e3, "k"]].find(([s]) => bps >= s) ?? [1, ""];
  return `${number(bps / scale, 2)}\u00a0${prefix}bit/s`;
}

/** The smallest of 1, 2, 5, 10, 20... times a power of ten that is at least the value. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= value);
}

/** "A", "A and B", "A, B and C", or the first few and how many more. */
function listed(names, most = 4) {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${number(names.length - most + 1)} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
