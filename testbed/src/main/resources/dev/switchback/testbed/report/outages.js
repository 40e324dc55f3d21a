// How long the outages were, and where the time of one went.

/** How flows or scenarios ended, each counted once. */
const FATES = {
  lost: ["do not recover", COLOUR.bad], late: ["are over the target", "#e8712f"], failed: ["fail another check", "#8f1d2c"],
  overloaded: ["overload a link", "#d9a407"], cutOff: ["cut traffic off", COLOUR.ink], untimed: ["could not be timed", COLOUR.muted],
  good: ["are within the target", COLOUR.good], unharmed: ["lose nothing", COLOUR.idle],
};
const FLOW_FATES = { cutOff: "have no path left" };

function fateStrip(fates, noun) {
  const present = Object.keys(FATES).filter((fate) => fates[fate] > 0);
  const text = (fate) => {
    const many = (noun === "flow" && FLOW_FATES[fate]) || FATES[fate][0];
    const one = many.replace(/^(do|are|have|fail|overload|cut|lose)\b/, (verb) => ({ do: "does", are: "is", have: "has" })[verb] ?? `${verb}s`);
    return `${number(fates[fate])} ${fates[fate] === 1 ? one : many}`;
  };
  return html("div", { class: "fates" },
    html("b", {}, `Of ${count(sum(Object.values(fates)), noun)}`),
    html("div", { class: "strip" }, present.map((fate) => html("i", { style: `flex:${fates[fate]};background:${FATES[fate][1]}` }))),
    legend(present.map((fate) => [FATES[fate][1], text(fate), "dot"])));
}

/** How they ended, and the outages of those that came back, in bins that end on the target. */
function outageChart({ lengthsMs, counts, fates }, noun) {
  if (!lengthsMs.length) return fateStrip(fates, noun);
  const reach = 1.15 * Math.max(targetMs, highest(lengthsMs), 1e-3);
  const step = roundStep(reach / 45);
  const width = targetMs > 0 ? targetMs / Math.ceil(targetMs / step) : step;
  const bins = new Map();
  lengthsMs.forEach((length, i) => {
    const bin = Math.max(1, Math.ceil(length / width - 1e-9));
    bins.set(bin, (bins.get(bin) ?? 0) + counts[i]);
  });
  const bars = [...bins].map(([bin, total]) => [(bin - 1) * width, bin * width, total]);
  const tallest = highest([...bins.values()]);
  const tick = Math.max(1, roundStep(tallest / 4));
  const bar = (_, api) => {
    const [left, top] = api.coord([api.value(0), api.value(2)]);
    const [right, floor] = api.coord([api.value(1), 0]);
    const height = Math.max(2, floor - top);
    const shape = { x: left + 0.5, y: floor - height, width: Math.max(2, right - left - 1), height, r: [2, 2, 0, 0] };
    return { type: "rect", shape, style: { fill: FATES[isLate(api.value(1) - width / 2) ? "late" : "good"][1] } };
  };
  return [fateStrip(fates, noun), chart(`Outages of ${noun}s against the target`, 230, (pixels) => {
    const interval = roundStep(reach / Math.min(8, pixels / 75));
    const max = interval * Math.ceil(reach / interval);
    const align = targetMs < 0.15 * max ? "left" : targetMs > 0.75 * max ? "right" : "center";
    return {
      grid: { left: 28 + 7 * number(tallest).length, right: 20, top: 28, bottom: 44 },
      xAxis: axis("Outage (ms)", { min: 0, max, interval, splitLine: { show: false } }),
      yAxis: axis(`${noun}s`, { min: 0, max: tick * Math.ceil(tallest / tick), interval: tick, nameGap: 14 + 7 * number(tallest).length }),
      tooltip: tooltip("item", ({ value }) => `${count(value[2], noun)}: over ${ms(value[0])}, up to ${ms(value[1])}`),
      series: [{ type: "custom", renderItem: bar, data: bars, encode: { x: [0, 1], y: 2 }, markLine: rule({ xAxis: targetMs }, `${ms(targetMs)} target`, { align }) }],
    };
  })];
}

const PARTS = [
  ["detectionMs", "Detection", "until BFD or the port noticed", "#2f6fde"],
  ["propagationMs", "Propagation", "light's time on the fibre, to and from the fault", "#7c8aa0"],
  ["holdOffMs", "Hold-off", "a configured wait", "#d9a407"],
  ["noticeMs", "Notice", "until the repairing router was told", "#0a9bb5"],
  ["switchoverMs", "Switchover", "the router rewriting its tables", "#8a3ffc"],
  ["convergenceMs", "Convergence", "waiting for new routes, a repair or a queue", "#e8712f"],
];

/** Whether faster BFD would help, from what is left of the outage without detection. */
function advice(parts, outageMs) {
  const restMs = Math.max(0, outageMs - parts.detectionMs);
  if (!isLate(outageMs)) {
    return `This outage leaves ${ms(targetMs - outageMs)} to spare.${parts.detectionMs > 0 ? ` Faster BFD could take off at most ${ms(parts.detectionMs)}.` : ""}`;
  }
  if (restMs < targetMs) {
    return `Faster BFD would help: to meet ${theTarget}, detection must fall from ${ms(parts.detectionMs)} to ${ms(targetMs - restMs)}.`;
  }
  const [key, name] = PARTS.slice(1).reduce((a, b) => (parts[b[0]] > parts[a[0]] ? b : a));
  return `Faster BFD alone cannot meet ${theTarget}: ${ms(restMs)} remain with no detection time at all, and ${name.toLowerCase()} takes ${ms(parts[key])} of that.`;
}

function partsStrip(parts, outageMs) {
  const present = PARTS.filter(([key]) => parts[key] >= 0.005);
  const reach = Math.max(targetMs, sum(PARTS.map(([key]) => parts[key])), 1e-9);
  const at = (100 * targetMs) / reach;
  return html("div", { class: "parts" },
    html("div", { class: "strip" },
      present.map(([key, , , colour]) => html("i", { style: `width:${(100 * parts[key]) / reach}%;background:${colour}` })),
      html("u", at < 50 ? { class: "early", style: `left:${at}%` } : { style: `right:${100 - at}%` }, `${ms(targetMs)} target`)),
    html("ul", {}, present.map(([key, name, meaning, colour]) =>
      html("li", { style: `border-color:${colour}` }, html("b", {}, `${name}: ${ms(parts[key])}`), html("small", {}, meaning)))),
    html("p", { class: "advice" }, advice(parts, outageMs)));
}

function partsSection(parts, outageMs, whose, suffix = "") {
  return parts && outageMs > 0 && section(`Where the time went${suffix}`,
    `The longest outage that ended is ${ms(outageMs)}, ${whose}.${parts.router ? ` It ended when ${parts.router} switched.` : ""}`
      + " The parts add up to it within two probe intervals.",
    partsStrip(parts, outageMs));
}
