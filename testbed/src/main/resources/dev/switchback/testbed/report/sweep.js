// The report of a sweep. A comparison's report borrows its parts for each scheme.

function sweepHeadline(sweep) {
  const { done, scenarios, worstOutageMs, outages } = sweep;
  if (done === 0) return "No scenario is done yet";
  const all = done < scenarios ? `the ${number(done)} of ${count(scenarios, "scenario")} done so far` : count(scenarios, "scenario");
  if (outages.unrecovered > 0) return `Demands did not recover in ${number(outages.unrecovered)} of ${all}`;
  return `The worst outage in ${all} is ${ms(worstOutageMs)}, ${againstTarget(worstOutageMs)}`;
}

function sweepAnswer(sweep) {
  const tone = grade(sweep.worstOutageMs, sweep.unrecoveredDemands);
  return answer({
    tone: tone === "good" && sweep.done < sweep.scenarios ? "late" : tone,
    headline: sweepHeadline(sweep),
    detail: `${sweep.rows.length ? `The worst scenario is ${sweep.rows[0].scenario}. ` : ""}${sweep.assumptions[0] ?? ""}`,
    figures: [
      ...outageFigures(sweep.done ? sweep.worstOutageMs : null, sweep.unrecoveredDemands, "added up over the scenarios"),
      ["Scenarios on target", number(sweep.onTarget), `of ${number(sweep.done)} done`],
      ["Scenarios that partition", number(sweep.partitioned), "leave a demand with no path"],
      ["Worst reversion", ms(sweep.worstReversionMs), sweep.worstReversionMs == null ? "no flow went back" : "on switching back"],
    ],
    warnings: [...partialTraffic(sweep), ...sweep.warnings],
  });
}

/** The map with each link coloured by the worst scenario that cuts it. */
function riskMap(sweep) {
  const map = CROWDED ? new NetworkMap(1140, 560) : new NetworkMap(560, 380);
  const link = (index) => {
    const worst = sweep.links[index];
    if (!worst) return { note: "not cut in any scenario" };
    const tone = grade(worst.outageMs, worst.unrecoveredDemands);
    const note = `${worst.scenario}: outage ${ms(worst.outageMs)}, ${count(worst.unrecoveredDemands, "unrecovered demand")}`;
    if (tone === "good" && worst.partitions) return { colour: COLOUR.ink, width: 2.8, note: `${note}; partitions` };
    return { colour: COLOUR[tone], width: { good: 2.5, late: 3.5, bad: 4.5 }[tone], note };
  };
  map.draw({ link });
  return html("div", {}, map.element, legend([
    [COLOUR.good, "on target"], [COLOUR.late, "over it"], [COLOUR.bad, "unrecovered"],
    [COLOUR.ink, "partitions"], [COLOUR.idle, "not cut"]]));
}

function scenarioTable(sweep, replay) {
  const detail = (row) => command(`${replay ?? "switchback emulate PLAN"} ${row.arguments}`.trim());
  return table([
    { title: "Scenario", text: true, value: (row) => row.scenario },
    ...outageFields((row) => row.outageMs, (row) => row.unrecoveredDemands),
    { title: "No path", value: (row) => row.partitionedDemands },
    { title: "Detection", value: (row) => row.detectionMs, show: ms },
    { title: "Flows affected", value: (row) => row.affectedFlows },
    { title: "Worst flow", text: true, value: (row) => row.worstFlow },
  ], sweep.rows, { detail });
}

function sweepSections(sweep, replay, suffix = "") {
  const listed = sweep.rows.length < sweep.done ? `The worst ${number(sweep.rows.length)} of ${number(sweep.done)}. ` : "";
  return [
    section(`Outages${suffix}`,
      "Each link in the colour of the worst scenario that cuts it, and the worst outage of each scenario that has one.",
      html("div", { class: CROWDED ? null : "columns" }, riskMap(sweep), outageChart(sweep.outages, "scenario"))),
    section(`Worst scenarios${suffix}`, `${listed}A heading sorts; a row opens the command that replays it.`,
      scenarioTable(sweep, replay)),
  ];
}

function closeUps(runs) {
  const [stage, loads] = [html("div"), html("div")];
  const show = (index) => {
    refill(stage, player(runs[index]));
    refill(loads, loadSection(runs[index]));
  };
  const name = ({ scenario, summary }) =>
    `${scenario}: ${ms(summary.worstOutageMs)}, ${count(summary.unrecoveredDemands, "unrecovered demand")}`;
  const choose = (index) => {
    show(index);
    drawCharts();
  };
  show(0);
  return [section("The worst, hop by hop", null, chooser("Scenario", runs.map(name), choose), stage), loads];
}

function sweepPage(sweep, runs) {
  return [
    sweepAnswer(sweep),
    sweepSections(sweep, report.replay),
    runs.length > 0 && closeUps(runs),
    conditions(sweep.assumptions, sweep.digest),
  ];
}
