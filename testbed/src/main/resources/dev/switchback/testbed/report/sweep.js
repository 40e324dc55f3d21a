// The report of a sweep. A comparison's report borrows its parts for each scheme.

const FLAGS = { lost: ["loses traffic", "bad"], failed: ["fails", "bad"] };

function sweepHeadline(sweep) {
  const { done, scenarios, worstOutageMs, verdict } = sweep;
  if (done === 0) return "No scenario is done yet";
  const all = done < scenarios ? `the ${number(done)} of ${count(scenarios, "scenario")} done so far` : count(scenarios, "scenario");
  if (!verdict.passed) {
    const { scenario } = verdict.cause;
    const failing = sweep.failing > 0 ? `${number(sweep.failing)} of ${all} ${sweep.failing === 1 ? "fails" : "fail"}. ` : "";
    return `${failing}${failureHeadline(verdict)}${scenario ? `, ${whenFailed(scenario)}` : ""}`;
  }
  const isolating = sweep.partitioned > 0 && `${number(sweep.partitioned)} of them ${sweep.partitioned === 1 ? "cuts" : "cut"} traffic off`;
  const but = [blemish(verdict), isolating].filter(Boolean).join(", and ");
  const outage = worstOutageMs > 0 ? `The worst outage in ${all} is ${ms(worstOutageMs)}, ${againstTarget(worstOutageMs)}` : `No outage was timed in ${all}`;
  return outage + (but ? `, but ${but}` : "");
}

function sweepFigures(sweep) {
  return [
    ...outageFigures(sweep.worstOutageMs, sweep.unrecoveredDemands, "added up over the scenarios", sweep.verdict),
    ["Scenarios on target", number(sweep.onTarget), `of ${number(sweep.done)}, with nothing amiss`],
    sweep.partitioned > 0 && ["Cut traffic off", number(sweep.partitioned), "scenarios leave it no path", "late"],
    ...loadFigures(sweep.verdict),
    sweep.worstReversionMs != null && ["Going back", ms(sweep.worstReversionMs), "the longest gap after a repair", isLate(sweep.worstReversionMs) ? "bad" : ""],
  ];
}

function sweepAnswer(sweep) {
  const { verdict } = sweep;
  const longest = sweep.rows.find((row) => row.outageMs === sweep.worstOutageMs);
  return verdictAnswer(verdict, {
    tone: verdict.passed && sweep.partitioned > 0 ? "late" : toneOf(verdict),
    status: verdict.passed && sweep.done < sweep.scenarios ? "Not finished" : statusOf(verdict, isWorstCase(sweep)),
    headline: sweepHeadline(sweep),
    detail: [
      longest && `The longest outage comes ${whenFailed(longest.scenario)}.`,
      !isWorstCase(sweep) && NOT_THE_WORST,
      sweep.partitioned > 0 && "No protection can save a demand that has no path, so those are not held against the target.",
      sweep.routerFailures > 0 && `In ${count(sweep.routerFailures, "scenario")} a router fails, and the demands from and to it go down with it.`,
      sweep.assumptions[0] && sentence(sweep.assumptions[0]),
    ].filter(Boolean).join(" "),
    figures: sweepFigures(sweep),
    warnings: sweep.warnings,
  });
}

function flagsOf(row) {
  return [
    FLAGS[row.fate], row.partitionedDemands > 0 && [`cuts off ${count(row.partitionedDemands, "demand")}`, "late"],
    row.outageMs == null && row.nodes.length > 0 && ["its own traffic is lost", ""], row.loops && ["loop", "late"],
  ].filter(Boolean).map(([text, tone]) => html("span", { class: `flag ${tone}` }, text));
}

/** The map with each link and router coloured by the worst scenario in which it fails. */
function riskMap(sweep) {
  const rowsOf = (isOwn) => sweep.rows.filter(isOwn);
  const scenarios = (rows) => (rows.length ? table([
    { title: "Scenario", text: true, value: (row) => scenarioName(row.scenario), show: (name, row) => [name, flagsOf(row)] }, ...outageFields(),
  ], rows, { page: 4 }) : html("p", {}, "It fails in none of the listed scenarios."));
  const present = new Set([...Object.values(sweep.links), ...Object.values(sweep.nodes)]);
  const map = new NetworkMap({
    arcFields: sweep.loads.length ? loadFields(sweep.loads) : [],
    link: (link) => scenarios(rowsOf((row) => row.links.includes(link))),
    router: (node) => {
      const hardest = rowsOf((row) => row.worstFlow?.startsWith(`${nodeName(node)} > `) || row.worstFlow?.endsWith(` > ${nodeName(node)}`));
      return [
        html("h3", {}, "When it or one of its links fails"),
        scenarios(rowsOf((row) => row.nodes.includes(node) || row.links.some((link) => endsOf(link).includes(node)))),
        hardest.length > 0 && [html("h3", {}, "Where one of its own flows is the worst"), table([
          { title: "Flow", text: true, value: (row) => plain(row.worstFlow) },
          { title: "Scenario", text: true, value: (row) => scenarioName(row.scenario) }, ...outageFields(),
        ], hardest, { page: 4 })],
      ];
    },
  }, Object.entries(RISKS).filter(([fate]) => present.has(fate)).map(([fate, [text]]) => [FATES[fate][1], text]));
  const worst = sweep.rows.find((row) => row.scenario === (sweep.verdict.cause?.scenario ?? null))
    ?? sweep.rows.find((row) => row.outageMs === sweep.worstOutageMs);
  const text = worst && (worst.fate === "lost" ? "loses traffic" : worst.fate === "failed" ? "fails" : ms(worst.outageMs));
  map.draw({
    link: (link) => sweep.links[link] && {
      colour: FATES[sweep.links[link]][1], width: worst?.links.includes(link) ? 5.5 : RISKS[sweep.links[link]][1],
      faint: sweep.links[link] === "good" && !worst?.links.includes(link),
    },
    node: (node) => sweep.nodes[node] && FATES[sweep.nodes[node]][1],
    worst: worst && { links: worst.links, nodes: worst.nodes, text: `Worst: ${text}`, colour: sweep.verdict.passed ? COLOUR.ink : COLOUR.bad },
  });
  return map;
}

/** What a scenario's fate is called on the map, and the width of its link. */
const RISKS = {
  lost: ["traffic does not recover", 4.5], failed: ["fails another check", 4.2], late: ["over the target", 3.8], overloaded: ["overloads a link", 3.4],
  cutOff: ["cuts traffic off", 2.8], good: ["within the target", 2.2], unharmed: ["loses nothing", 2],
};

/** The two columns that always go together. */
function outageFields() {
  return [
    { title: "Worst outage", value: (row) => row.outageMs, show: ms, tone: (row) => (isLate(row.outageMs) ? "bad" : "") },
    { title: "Unrecovered demands", value: (row) => row.unrecoveredDemands, tone: (row) => (row.unrecoveredDemands > 0 ? "bad" : "") },
  ];
}

function scenarioDetail(row, replay, map) {
  const place = row.nodes.length ? { node: row.nodes[0] } : row.links.length ? { link: row.links[0] } : null;
  return [
    row.reasons.length > 0 && html("ul", { class: "reasons bad" }, row.reasons.map((reason) => html("li", {}, sentence(reason)))),
    facts([
      row.worstFlow && ["Worst flow", plain(row.worstFlow)], ["Flows affected", number(row.affectedFlows)],
      row.detectionMs != null && ["First detection", ms(row.detectionMs)],
      row.busiestLink && ["Busiest link", `${plain(row.busiestLink)}, at ${percent(row.utilization)}`, loadTone(row.utilization)],
      row.goodputFraction < 1 && ["Traffic that arrives", percent(row.goodputFraction), "late"],
      row.parts && ["Its time", PARTS.filter(([key]) => row.parts[key] >= 0.005).map(([key, name]) => `${name.toLowerCase()} ${ms(row.parts[key])}`).join(", ")],
    ]),
    command(`${replay ?? "switchback emulate PLAN"} ${row.arguments}`.trim()),
    place && html("button", { class: "more screen-only", click: () => map.reveal(place) }, "Show it on the map"),
  ];
}

function sweepSections(sweep, replay, suffix = "") {
  const map = riskMap(sweep);
  const longest = sweep.rows.find((row) => row.outageMs === sweep.worstOutageMs);
  const some = sweep.rows.length < sweep.done ? `The worst ${number(sweep.rows.length)} of ${number(sweep.done)}. ` : "The worst come first. ";
  return [
    longest && partsSection(longest.parts, longest.outageMs, `that of ${plain(longest.worstFlow ?? "one flow")} ${whenFailed(longest.scenario)}`, suffix),
    section(`Outages${suffix}`, "Each link and router has the colour of the worst scenario in which it fails.",
      html("div", { class: CROWDED ? null : "stage even" }, map.element, html("div", { class: "whole" }, outageChart(sweep.outages, "scenario")))),
    !suffix && costSection(sweep.cost),
    section(`Scenarios${suffix}`, [some, html("span", { class: "screen-only" }, "A row opens its details and the command that replays it. "), REPLAY_NOTE.replace("Run it", "Run a command")],
      table([
        { title: "Scenario", text: true, value: (row) => scenarioName(row.scenario), show: (name, row) => [name, flagsOf(row)] },
        ...outageFields(),
        { title: "Busiest link", value: (row) => row.utilization, show: percent, tone: (row) => loadTone(row.utilization) },
        { title: "Worst flow", text: true, value: (row) => row.worstFlow && plain(row.worstFlow) },
      ], sweep.rows, { detail: (row) => scenarioDetail(row, replay, map), opened: 1, printed: Infinity, search: "Find a scenario by a router" })),
    loadSection(sweep.loads, map, suffix),
  ];
}

function closeUps(runs) {
  const stage = html("div");
  const show = (index) => refill(stage, new Player(runs[index]).element);
  const name = ({ scenario, summary: { worstOutageMs, unrecoveredDemands } }) => scenarioName(scenario)
    + (unrecoveredDemands ? `: ${count(unrecoveredDemands, "unrecovered demand")}` : worstOutageMs ? `: ${ms(worstOutageMs)}` : "");
  show(0);
  return section("The worst, hop by hop", null, chooser("Scenario", runs.map(name), show), stage);
}

function sweepPage(sweep, runs) {
  return [sweepAnswer(sweep), sweepSections(sweep, report.replay), runs.length > 0 && closeUps(runs), conditions(sweep.assumptions, sweep.digest)];
}
