// What a design costs: how the flows come back, what the routers write, and what their tables hold.

const CURVE_COLOURS = ["#2f6fde", "#e8712f", "#0a9bb5", "#8a3ffc", "#d9a407", "#7c8aa0"];
const CURVE_LEAD = "Of the flows that were hit, the share that is back after each length of outage.";

/** Each of the curves has a name and a cost. One that ends below 100% has flows that never come back. */
function convergenceChart(curves) {
  const reach = 1.1 * Math.max(targetMs, highest(curves.map(({ cost }) => cost.curve.at(-1)?.outageMs ?? 0)), 1e-3);
  return html("div", { class: "whole" }, chart("Flows that are back, over the length of their outage", 250, (pixels) => {
    const interval = roundStep(reach / Math.min(8, pixels / 75));
    const max = interval * Math.ceil(reach / interval);
    const align = targetMs < 0.15 * max ? "left" : targetMs > 0.75 * max ? "right" : "center";
    return {
      grid: { left: 56, right: 20, top: 28, bottom: 44 },
      xAxis: axis("Outage (ms)", { min: 0, max, interval, splitLine: { show: false } }),
      yAxis: axis("Flows back (%)", { min: 0, max: 100, interval: 25, nameGap: 36 }),
      series: curves.map(({ cost: { curve } }, index) => ({
        type: "line", step: "end", showSymbol: false, silent: true, lineStyle: { width: 2.2, color: CURVE_COLOURS[index] },
        data: [[0, 0], ...curve.map(({ outageMs, share }) => [outageMs, 100 * share]), [max, 100 * (curve.at(-1)?.share ?? 0)]],
        markLine: index === 0 ? rule({ xAxis: targetMs }, `${ms(targetMs)} target`, { align }) : undefined,
      })),
    };
  }), curves.length > 1 && legend(curves.map(({ name }, index) => [CURVE_COLOURS[index], name])));
}

const percentiles = ({ hitFlows, percentilesMs }) => (hitFlows ? `${percentilesMs.map((each) => (each == null ? "never" : number(each, 1))).join(" / ")}\u00a0ms` : NONE);

function writeFacts(title, { router, entries, groups, buckets }) {
  return router ? [[title, router], ["Entries / groups / buckets", [entries, groups, buckets].map((each) => number(each)).join(" / ")]] : [];
}

function costSection(cost) {
  return cost.hitFlows > 0 && section("How the flows come back", CURVE_LEAD,
    html("div", { class: "stage" }, convergenceChart([{ cost }]), facts([
      ["Half, 90% and 99% are back in", percentiles(cost)],
      ["Flows moved off a whole path", number(cost.disturbedFlows)],
      ...writeFacts("Most writes for a failover", cost.writes), ...writeFacts("Most writes after a repair", cost.repairWrites),
    ])));
}

function costsSideBySide(ranked) {
  const costs = ranked.map(({ name, sweep }) => ({ name, cost: sweep.cost })).filter(({ cost }) => cost.hitFlows > 0);
  const name = { title: "Design", text: true, value: (scheme) => scheme.name };
  const written = (key) => ({ title: `${capital(key)} written`, value: ({ sweep }) => sweep.cost.writes[key] });
  const held = (title, key) => ({ title, value: (scheme) => scheme.largestTables?.[key] ?? null });
  const givenUp = ({ fallbacks }) => Object.entries(fallbacks ?? {}).map(([kind, total]) => `${words(kind)}: ${number(total)}`).join(", ") || null;
  const all = { page: ranked.length };
  return section("What each design costs", `${CURVE_LEAD}${costs.length > CURVE_COLOURS.length ? ` The chart shows the best ${CURVE_COLOURS.length}.` : ""}`,
    costs.length > 0 && convergenceChart(costs.slice(0, CURVE_COLOURS.length)),
    table([
      name, { title: "Outage of 50 / 90 / 99%", value: ({ sweep }) => sweep.cost.percentilesMs[0], show: (_, { sweep }) => percentiles(sweep.cost) },
      { title: "Disturbed flows", value: ({ sweep }) => sweep.cost.disturbedFlows }, ...["entries", "groups", "buckets"].map(written),
    ], ranked, all),
    note("A disturbed flow changes its path although that path is whole; they are added up over the scenarios. The writes are those of the busiest router in one failover."),
    table([
      name, held("Incoming labels", "ilm"), held("Routes", "fec"), held("Groups", "groups"), held("Buckets", "buckets"),
      ranked.some((scheme) => scheme.largestTables?.bytes != null) && held("Bytes", "bytes"),
      ranked.some(givenUp) && { title: "Given up to fit", text: true, value: givenUp },
    ].filter(Boolean), ranked, all),
    note("Each is the most that any one router holds."));
}
