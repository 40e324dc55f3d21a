// The report's data, its colours, and numbers as text. Nothing depends on the reader's locale.

const report = JSON.parse(document.getElementById("data").textContent);
const network = report.network;

const COLOUR = {
  ink: "#17212f", muted: "#5b6778", grid: "#e7ebf0", idle: "#c3cbd6",
  good: "#0f8a6d", late: "#d98207", bad: "#d12f3f", before: "#2f6fde", after: "#8a3ffc",
};
const NONE = "–";

const number = (value, digits = 0) => Number(value).toLocaleString("en-US", { maximumFractionDigits: digits });
const ms = (value) => (value == null ? NONE : `${number(value, 2)}\u00a0ms`);
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const words = (id) => id.replaceAll("_", " ");
const highest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

/** A share that is short of the whole never rounds up to it. */
function percent(fraction) {
  return fraction < 1 - 1e-9 && fraction > 0.999 ? ">99.9%" : `${number(100 * fraction, 1)}%`;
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

const nodeName = (node) => network.nodes[node].name;
const linkOf = (arc) => network.links[arc >> 1];
const tailOf = (arc) => (arc % 2 ? linkOf(arc).target : linkOf(arc).source);
const headOf = (arc) => tailOf(arc ^ 1);
const capacityOf = (arc) => linkOf(arc).capacitiesBps[arc % 2];
const pairName = (source, target) => `${nodeName(source)} → ${nodeName(target)}`;

/** How an outage and the demands that never came back stand against the target: a key of COLOUR. */
function grade(outageMs, unrecovered) {
  return unrecovered > 0 ? "bad" : outageMs > report.targetMs ? "late" : "good";
}
