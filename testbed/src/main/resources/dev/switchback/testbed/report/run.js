// The report of one emulation. A sweep's report borrows its parts for the worst scenarios.

const BUSIEST_SHOWN = 8;

function runHeadline({ summary, faults }) {
  if (summary.flows === 0) return "No traffic was sent, so no outage was measured";
  if (summary.unrecoveredDemands > 0) return `${count(summary.unrecoveredDemands, "demand")} did not recover`;
  if (summary.worstOutageMs > 0) {
    return `Traffic recovered in ${ms(summary.worstOutageMs)}, ${againstTarget(summary.worstOutageMs)}`;
  }
  if (summary.partitionedDemands > 0) return `${count(summary.partitionedDemands, "demand")} lost every path`;
  if (summary.sent > summary.delivered) return "Packets were lost, but no outage could be timed";
  return faults.length ? "No packet was lost" : "The intact network lost no packet";
}

function runAnswer(run) {
  const { summary } = run;
  const lost = summary.sent - summary.delivered;
  const clean = summary.flows > 0 && summary.partitionedDemands === 0 && (lost === 0 || summary.worstOutageMs > 0);
  const tone = grade(summary.worstOutageMs, summary.unrecoveredDemands);
  const faults = run.faults.slice(0, 4).map((fault) => `${fault.name} ${fault.repair ? "is repaired" : "fails"} at ${ms(fault.timeMs)}`);
  if (run.faults.length > faults.length) faults.push(`${number(run.faults.length - faults.length)} more follow`);
  return answer({
    tone: tone === "good" && !clean ? "late" : tone,
    headline: runHeadline(run),
    detail: [
      `${faults.join("; ") || "Nothing fails"}.`,
      summary.partitionedDemands > 0 && `No path is left for ${count(summary.partitionedDemands, "demand")}.`,
      run.assumptions[0],
    ].filter(Boolean).join(" "),
    figures: [
      ...outageFigures(summary.worstOutageMs, summary.unrecoveredDemands, "have a path, but stay down"),
      ["First detection", ms(summary.firstDetectionMs), summary.firstDetectionMs == null ? "no signal fell" : "after the fault"],
      ["Flows affected", number(summary.affectedFlows), `of ${number(summary.flows)}`],
      ["Packets lost", number(lost), `of ${number(summary.sent)} sent`],
    ],
    warnings: [...partialTraffic(run), ...run.warnings],
  });
}

function flowTable(flows) {
  return table([
    { title: "Flow", text: true, value: (flow) => `${pairName(flow.source, flow.target)} #${flow.number}` },
    { title: "Ended", text: true, value: (flow) => words(flow.state), tone: (flow) => (flow.state === "unrecovered" ? "bad" : "") },
    { title: "Outage", value: (flow) => flow.outageMs, show: ms, tone: (flow) => (flow.outageMs > report.targetMs ? "late" : "") },
    { title: "Loss over rate", value: (flow) => flow.lossOverRateMs, show: ms },
    { title: "Reversion", value: (flow) => flow.reversionMs, show: ms },
    { title: "Added delay", value: (flow) => flow.addedDelayMs, show: ms },
    { title: "Reordered", value: (flow) => flow.reordered },
  ], flows, { page: 6 });
}

function loadSection(run) {
  const later = run.snapshots.at(Math.min(1, run.snapshots.length - 1));
  const arcs = later.loadsBps.map((_, arc) => arc).sort((a, b) => utilization(later, b) - utilization(later, a));
  const arcName = (arc) => pairName(tailOf(arc), headOf(arc)) + (linkOf(arc).name.startsWith("link=") ? ` (${linkOf(arc).name})` : "");
  const busiest = arcs.slice(0, BUSIEST_SHOWN);
  const series = run.snapshots.map((snapshot, i) => ({
    name: SNAPSHOT[snapshot.name].title, colour: [COLOUR.before, COLOUR.after, COLOUR.idle][i],
    fractions: busiest.map((arc) => utilization(snapshot, arc)),
  }));
  const fields = run.snapshots.map((snapshot) => ({
    title: SNAPSHOT[snapshot.name].title, value: (arc) => utilization(snapshot, arc), show: percent,
    tone: (arc) => (utilization(snapshot, arc) > 1 ? "bad" : ""),
  }));
  return section("Link loads", `Scenario: ${run.scenario}. Each direction of a link, loaded by the demands that were sent.`,
    columns(utilizationChart(busiest.map(arcName), series), table([
      { title: "Link", text: true, value: arcName }, { title: "Capacity", value: capacityOf, show: rate }, ...fields,
    ], arcs, { page: BUSIEST_SHOWN })));
}

function measurements({ summary, bfdShare }) {
  const rows = [
    ["Resolution of the worst outage", ms(summary.resolutionMs)],
    ["Its check, by loss over rate", ms(summary.lossOverRateMs)],
    ["Worst reversion", ms(summary.worstReversionMs)],
    ["Worst added delay", ms(summary.worstAddedDelayMs)],
    ["Demands with no path left", number(summary.partitionedDemands)],
    ["Reordered / duplicated", `${number(summary.reordered)} / ${number(summary.duplicated)}`],
    ...Object.entries(summary.dropped).map(([reason, total]) => [`Dropped: ${words(reason)}`, number(total)]),
    ["BFD's largest share of a link", `${number(100 * bfdShare, 4)}%`],
  ];
  return html("dl", {}, rows.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));
}

function runPage(run) {
  const { summary } = run;
  const listed = run.flows.length < summary.affectedFlows ? `The worst ${number(run.flows.length)} of the` : "The";
  return [
    runAnswer(run),
    html("section", {}, player(run)),
    section("Outages", `The longest gap of each flow that lost packets and came back. Unrecovered demands: ${number(summary.unrecoveredDemands)}.`,
      html("div", { class: "stage" }, outageChart(run.outages, "flow"), measurements(run))),
    run.flows.length > 0 && section("Worst flows", `${listed} ${count(summary.affectedFlows, "flow")} that lost a packet or moved.`, flowTable(run.flows)),
    loadSection(run),
    run.timeline.length > 0 && section("Timeline", null, table([
      { title: "Time", value: (event) => event.timeMs, show: ms },
      { title: "Event", text: true, value: (event) => words(event.event) },
      { title: "Router", text: true, value: (event) => event.router },
      { title: "Concerning", text: true, value: (event) => event.target },
    ], run.timeline, { page: 6 })),
    conditions(run.assumptions, run.digest, report.replay && `${report.replay} ${run.arguments}`.trim()),
  ];
}
