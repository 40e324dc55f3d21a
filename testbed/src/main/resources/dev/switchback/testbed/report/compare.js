// The report of a comparison: the schemes side by side, then one at a time.

const isComplete = ({ sweep }) => sweep.done === sweep.scenarios;
const gradeOf = ({ sweep }) => grade(sweep.worstOutageMs, sweep.unrecoveredDemands);
const outageOf = (scheme) => `${isComplete(scheme) ? "" : "at least "}${ms(scheme.sweep.worstOutageMs)}`;

function compareAnswer(ranked, skipped) {
  const passing = ranked.filter((scheme) => isComplete(scheme) && gradeOf(scheme) === "good");
  const [best] = ranked;
  const shared = (best ? partialTraffic(best.sweep) : [])
    .filter((sentence) => ranked.every(({ sweep }) => sweep.assumptions.includes(sentence)));
  const own = ({ sweep }) => [...partialTraffic(sweep).filter((sentence) => !shared.includes(sentence)), ...sweep.warnings];
  const warnings = [
    ...shared,
    ...skipped.map((scheme) => `${scheme.name} was skipped: ${scheme.skipped}`),
    ...ranked.flatMap((scheme) => own(scheme).map((warning) => `${scheme.name}: ${warning}`)),
  ];
  if (!best) return answer({ tone: "bad", headline: "No scheme could be run", detail: "", figures: [], warnings });
  const who = passing.length === 0 ? "No scheme meets"
    : ranked.length === 1 ? `${best.name} meets`
    : `${number(passing.length)} of ${number(ranked.length)} schemes ${passing.length === 1 ? "meets" : "meet"}`;
  return answer({
    tone: passing.length ? "good" : "late",
    headline: `${who} the ${ms(report.targetMs)} target in every scenario`,
    detail: `The figures below are those of ${best.name}, which ranks first by unrecovered demands, then by outage.`
      + ` ${best.sweep.assumptions[0] ?? ""}`,
    figures: [
      ...outageFigures(best.sweep.done ? best.sweep.worstOutageMs : null, best.sweep.unrecoveredDemands, "added up over the scenarios"),
      ["Scenarios on target", number(best.sweep.onTarget), `of ${number(best.sweep.scenarios)}`],
      ["Worst utilization", percent(best.worstUtilization), `${percent(best.intactUtilization)} when intact`],
      ["Least delivered", percent(best.deliveredFraction), "of the traffic that has a path"],
    ],
    warnings,
  });
}

function schemeTable(ranked) {
  const [outage, unrecovered] = outageFields(
    ({ sweep }) => (sweep.done ? sweep.worstOutageMs : null), ({ sweep }) => sweep.unrecoveredDemands);
  const field = (title, key, show, isBad = () => false) =>
    ({ title, value: (scheme) => scheme[key], show, tone: (scheme) => (isBad(scheme[key]) ? "bad" : "") });
  return table([
    { title: "Scheme", text: true, value: (scheme) => scheme.name, tone: () => "unbroken" },
    { ...outage, show: (_, scheme) => outageOf(scheme) },
    unrecovered,
    field("Intact peak", "intactUtilization", percent, (load) => load > 1),
    field("Worst peak", "worstUtilization", percent, (load) => load > 1),
    field("Objective", "objective", (value) => number(value, 2)),
    field("Least delivered", "deliveredFraction", percent, (share) => share < 1 - 1e-9),
    field("Loops", "loops", undefined, Boolean),
    field("Black holes", "blackholes", undefined, Boolean),
    field("Over device limits", "limitViolations", undefined, Boolean),
    field("Labels", "maxStackDepth"),
    field("Planned in", "planSeconds", (seconds) => `${number(seconds, 2)}\u00a0s`),
  ], ranked, { page: ranked.length });
}

function sideBySide(ranked) {
  const names = ranked.map((scheme) => scheme.name);
  const outages = {
    values: ranked.map(({ sweep }) => sweep.worstOutageMs),
    tint: (row) => COLOUR[gradeOf(ranked[row])],
  };
  const notes = ranked.map((scheme) => `${outageOf(scheme)}, ${number(scheme.sweep.unrecoveredDemands)} unrecovered`);
  return section("Schemes side by side",
    "Outages are measured from packets. Loads, loops and black holes (in scenarios) come from walking the tables.",
    columns(
      barChart("Worst outage (ms)", names, notes, [outages], targetRule(), report.targetMs),
      utilizationChart(names, [
        { name: "Intact", colour: COLOUR.before, fractions: ranked.map((scheme) => scheme.intactUtilization) },
        { name: "Worst scenario", colour: COLOUR.after, fractions: ranked.map((scheme) => scheme.worstUtilization) },
      ])),
    schemeTable(ranked));
}

function comparePage(schemes) {
  const ranked = schemes.filter((scheme) => scheme.sweep).sort((a, b) => isComplete(b) - isComplete(a)
    || a.sweep.unrecoveredDemands - b.sweep.unrecoveredDemands || a.sweep.worstOutageMs - b.sweep.worstOutageMs);
  const head = compareAnswer(ranked, schemes.filter((scheme) => !scheme.sweep));
  if (!ranked.length) return head;
  const one = html("div");
  const show = ({ name, sweep, replay }) =>
    refill(one, sweepSections(sweep, replay, ` under ${name}`), conditions(sweep.assumptions, sweep.digest));
  const choose = (index) => {
    show(ranked[index]);
    drawCharts();
  };
  show(ranked[0]);
  return [head, sideBySide(ranked), chooser("Look closer at", ranked.map((scheme) => scheme.name), choose), one];
}
