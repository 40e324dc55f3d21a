// The report of a comparison: which scheme to choose, the schemes side by side, then one at a time. They come ranked.

const isComplete = ({ sweep }) => sweep.done === sweep.scenarios;
const peakOf = ({ sweep }) => sweep.verdict.walk?.worstUtilization ?? 0;
const outageOf = (scheme) => (scheme.sweep.worstOutageMs ? `${isComplete(scheme) ? "" : "at least "}${ms(scheme.sweep.worstOutageMs)}` : NONE);
const starred = (scheme, text) => (scheme.comparable ? text : `${text}*`);

const STANDINGS = {
  CLEAN: ["Passes", "good"], OVERLOADED: ["Passes, but overloads a link", "late"], FAILS: ["Fails", "bad"],
  LOSES: ["Loses traffic", "bad"], UNFINISHED: ["Not finished", "late"],
};

function compareHeadline(best, ranked) {
  const { verdict, worstOutageMs } = best.sweep;
  const recovers = worstOutageMs ? `recovers in ${ms(worstOutageMs)}, ${againstTarget(worstOutageMs)}` : `meets ${theTarget}`;
  if (best.standing === "CLEAN") return `${ranked.length > 1 ? `Choose ${best.name}: it` : best.name} ${recovers}, and overloads no link`;
  if (best.standing === "OVERLOADED") {
    return `${ranked.length > 1 ? `Choose ${best.name}, and add capacity: it` : best.name} ${recovers}, but ${blemish(verdict)}`;
  }
  return ranked.length > 1 ? `No scheme passes; ${best.name} comes closest` : `${best.name} does not pass`;
}

/** Why the first scheme is ahead of the second. */
function whyAhead(best, next) {
  if (!next) return null;
  if (next.standing !== best.standing) return `The next best, ${next.name}, ${STANDINGS[next.standing][0].toLowerCase().replace("not", "is not")}.`;
  const lead = {
    OUTAGE: `its worst outage is ${outageOf(best)} against ${outageOf(next)}`,
    LOAD: `its busiest link is at ${percent(peakOf(best))} against ${percent(peakOf(next))}`,
    LOSS: `it delivers ${percent(best.deliveredFraction)} of the traffic at worst, against ${percent(next.deliveredFraction)}`,
    DISTURBED: `it moves ${count(best.sweep.cost.disturbedFlows, "flow")} whose path is whole, against ${number(next.sweep.cost.disturbedFlows)}`,
    LABELS: `it needs ${count(best.maxStackDepth, "label")} against ${number(next.maxStackDepth)}`,
  }[best.aheadBy];
  return lead ? `It is ahead of ${next.name} because ${lead}.` : `The next, ${next.name}, does as well, as far as the probes can tell.`;
}

function compareAnswer(ranked, skipped) {
  const [best, next] = ranked;
  const skips = skipped.map((scheme) => `Skipped ${scheme.name}: ${scheme.skipped}`);
  if (!best) return verdictAnswer({ passed: false, reasons: skips, warnings: [] }, { status: "Failed", headline: "No scheme could be run", figures: [], warnings: [] });
  const passing = ranked.filter(({ sweep }) => sweep.verdict.passed).length;
  const tone = toneOf(best.sweep.verdict);
  const told = (key) => ranked.filter(({ sweep }) => sweep.verdict[key].length).map(({ name, sweep }) => `Under ${name}: ${sentence(sweep.verdict[key][0])}`);
  return verdictAnswer({ reasons: told("reasons"), warnings: best.sweep.verdict.warnings.map((warning) => `Under ${best.name}: ${sentence(warning)}`) }, {
    tone: tone === "good" && report.targetGiven && passing < ranked.length + skipped.length ? "late" : tone,
    status: `${number(passing)} of ${count(ranked.length, "scheme")} ${passing === 1 ? "passes" : "pass"}${againstUsual}`,
    headline: compareHeadline(best, ranked),
    detail: [next && best.standing === "OVERLOADED" && "Every scheme that meets the target overloads a link, and none less than this one.",
      whyAhead(best, next), `The figures below are those of ${best.name}.`, !isWorstCase(best.sweep) && NOT_THE_WORST,
      best.sweep.assumptions[0] && sentence(best.sweep.assumptions[0])].filter(Boolean).join(" "),
    figures: sweepFigures(best.sweep),
    warnings: [...skips, ...ranked.flatMap(({ name, sweep }) => sweep.warnings.map((warning) => `Under ${name}: ${warning}`))],
  });
}

function schemeDetail(scheme, lookCloser) {
  const { verdict, loads } = scheme.sweep;
  const sentences = [...verdict.reasons, ...verdict.warnings];
  const short = loads.map((_, arc) => arc).filter((arc) => isOverloaded(loads[arc].worst)).sort((a, b) => loads[b].worst - loads[a].worst);
  return [
    sentences.length > 0 && html("ul", { class: `reasons ${toneOf(verdict)}` }, sentences.map((each) => html("li", {}, sentence(each)))),
    facts([
      verdict.walk?.busiestLink && ["Busiest link", `${plain(verdict.walk.busiestLink)}, ${whenFailed(verdict.walk.worstUtilizationScenario)}`],
      loads.length > 0 && ["Links that need capacity", short.length ? listed(short.map((arc) => `${arcName(arc)} (${percent(loads[arc].worst)})`), 3) : "none"],
      ["Scenarios with a loop", number(scheme.loops)], ["Scenarios with a black hole", number(scheme.blackholes)],
      ["Limits of the device exceeded", number(scheme.limitViolations)], ["Planned in", `${number(scheme.planSeconds, 2)}\u00a0s`],
    ]),
    html("button", { class: "screen-only", click: () => lookCloser(scheme) }, "Show its map, scenarios and loads"),
  ];
}

function schemeTable(ranked, lookCloser) {
  // Figures that read the same sort as the same.
  const load = (title, of) => ({
    title, value: (scheme) => Math.round(1000 * of(scheme)), show: (_, scheme) => starred(scheme, percent(of(scheme))), tone: (scheme) => loadTone(of(scheme)),
  });
  const flag = ({ standing }) => html("span", { class: `flag ${STANDINGS[standing][1]}` }, STANDINGS[standing][0].toLowerCase().replace("passes, but overloads a link", "overloads"));
  return table([
    { title: "Scheme", text: true, value: (scheme) => scheme.name, show: (name, scheme) => [name, flag(scheme)] },
    { title: "Worst outage", value: ({ sweep }) => sweep.worstOutageMs || null, show: (_, scheme) => outageOf(scheme), tone: ({ sweep }) => (isLate(sweep.worstOutageMs) ? "bad" : "") },
    { title: "Unrecovered demands", value: ({ sweep }) => sweep.unrecoveredDemands, tone: ({ sweep }) => (sweep.unrecoveredDemands ? "bad" : "") },
    { title: "Never carried", value: ({ sweep }) => sweep.verdict.walk?.uncarriedDemands, tone: ({ sweep }) => (sweep.verdict.walk?.uncarriedDemands ? "bad" : "") },
    { title: "Least delivered", value: (scheme) => scheme.deliveredFraction, show: percent, tone: (scheme) => (scheme.comparable ? "" : "bad") },
    load("Peak, no failure", (scheme) => scheme.intactUtilization), load("Peak at worst", peakOf),
    { title: "Congestion cost", value: (scheme) => Number(scheme.objective.toPrecision(3)), show: (cost, scheme) => starred(scheme, number(cost, 4)) },
    { title: "Labels", value: (scheme) => scheme.maxStackDepth },
  ], ranked, { page: ranked.length, detail: (scheme) => schemeDetail(scheme, lookCloser) });
}

function sideBySide(ranked, lookCloser) {
  const outage = (scheme) => ({
    name: scheme.name, text: outageOf(scheme) + (scheme.standing === "LOSES" ? ", and loses traffic" : ""),
    bars: [{ value: scheme.sweep.worstOutageMs, colour: scheme.standing === "LOSES" ? COLOUR.bad : FATES[isLate(scheme.sweep.worstOutageMs) ? "late" : "good"][1] }],
  });
  const load = (scheme) => ({
    name: scheme.name, text: starred(scheme, `${percent(scheme.intactUtilization)} → ${percent(peakOf(scheme))}`),
    bars: [{ value: scheme.intactUtilization, colour: COLOUR.idle }, { value: peakOf(scheme), colour: loadColour(peakOf(scheme)) }],
  });
  return section("Schemes side by side", "The best comes first. Outages are measured from packets, and loads come from walking the tables.",
    columns(
      barChart("Worst outage", ranked.map(outage), { value: targetMs, text: `${ms(targetMs)} target` }),
      barChart("Load of the busiest link", ranked.map(load), { value: Math.min(1, loadLimit), text: loadLimit < 1 ? "the limit" : "capacity" }, [[COLOUR.idle, "no failure"], ...loadKey(ranked.map(peakOf))])),
    schemeTable(ranked, lookCloser),
    note("A peak is the load of the busiest link. The congestion cost gives each link a penalty that rises steeply with its load, adds them up, and takes the mean over the scenarios; lower is better. Labels is the deepest stack that any packet has."),
    ranked.some((scheme) => !scheme.comparable) && note("* This scheme loses or rejects traffic, which then loads nothing, so its loads and cost cannot be held against the others'."));
}

function comparePage(schemes) {
  const ranked = schemes.filter((scheme) => scheme.sweep);
  const head = compareAnswer(ranked, schemes.filter((scheme) => !scheme.sweep));
  if (!ranked.length) return head;
  const one = html("div");
  const show = ({ name, sweep, replay }) => refill(one, sweepSections(sweep, replay, ` under ${name}`), conditions(sweep.assumptions, sweep.digest));
  const list = chooser("Look closer at", ranked.map((scheme) => scheme.name), (index) => show(ranked[index]));
  const lookCloser = (scheme) => {
    list.show(ranked.indexOf(scheme));
    show(scheme);
    layOut();
    list.scrollIntoView();
    list.control.focus();
  };
  show(ranked[0]);
  return [head, sideBySide(ranked, lookCloser), costsSideBySide(ranked), html("div", { class: "screen-only" }, list), one];
}
