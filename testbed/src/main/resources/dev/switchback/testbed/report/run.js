// The report of one emulation.

const FAULTS_TOLD = 4;

function runHeadline({ verdict, summary, faults, diedWithRouter }) {
  if (!verdict.passed) {
    const congested = verdict.cause.kind === "UNRECOVERED" && summary.dropped.queue_full > 0 && verdict.walk?.worstUtilization > 1;
    return failureHeadline(verdict) + (congested ? `, and ${blemish(verdict)}` : "");
  }
  const lost = diedWithRouter + summary.partitionedDemands;
  const how = !diedWithRouter ? "lost every path" : summary.partitionedDemands ? "went down with a router or lost every path"
    : `went down with ${lost === 1 ? "its" : "their"} router`;
  const cutOff = lost > 0 && `${count(lost, "demand")} ${how}`;
  const but = blemish(verdict) ? `, but ${blemish(verdict)}` : "";
  if (summary.worstOutageMs > 0) {
    const recovered = `recovered in ${ms(summary.worstOutageMs)}, ${againstTarget(summary.worstOutageMs)}${but}`;
    return cutOff ? `${cutOff}; the rest ${recovered}` : `Traffic ${recovered}`;
  }
  if (cutOff) return cutOff + but;
  if (summary.sent > summary.delivered) return `Packets were lost, though no outage could be timed${but}`;
  return `${faults.length ? "No packet was lost" : "The intact network lost no packet"}${but}`;
}

function runAnswer(run) {
  const { summary, verdict } = run;
  const faults = run.faults.slice(0, FAULTS_TOLD).map((fault) => `${plain(fault.name)} ${fault.repair ? "is repaired" : "fails"} at ${ms(fault.timeMs)}`);
  if (run.faults.length > faults.length) faults.push(`${number(run.faults.length - faults.length)} more follow`);
  const cutOff = run.diedWithRouter + summary.partitionedDemands;
  return verdictAnswer(verdict, {
    tone: verdict.passed && cutOff > 0 ? "late" : toneOf(verdict),
    status: statusOf(verdict, isWorstCase(run)),
    headline: runHeadline(run),
    detail: [`${capital(faults.join("; ")) || "Nothing fails"}.`,
      faults.length > 0 && !isWorstCase(run) && NOT_THE_WORST,
      cutOff > 0 && "No protection can save a demand that has no path, so those are not held against the target.",
      sentence(run.assumptions[0])].filter(Boolean).join(" "),
    figures: [
      ...outageFigures(summary.worstOutageMs, summary.unrecoveredDemands, "have a path, but stay down", verdict),
      run.diedWithRouter > 0 && ["Lost with a router", number(run.diedWithRouter), "demands from or to it", "late"],
      summary.partitionedDemands > 0 && ["Cut off", number(summary.partitionedDemands), "demands with no path left", "late"],
      ...loadFigures(verdict),
      ["Flows affected", number(summary.affectedFlows), `of ${number(summary.flows)}`],
      ["Packets lost", number(summary.sent - summary.delivered), `of ${number(summary.sent)} sent`],
    ],
    warnings: run.warnings,
  });
}

function measurements({ summary, bfdShare }) {
  return facts([
    ["First detection, after the fault", ms(summary.firstDetectionMs)],
    ["Resolution of the worst outage", ms(summary.resolutionMs)],
    ["Its check: packets lost over their rate", ms(summary.lossOverRateMs)],
    summary.worstReversionMs != null && ["Longest gap on going back", ms(summary.worstReversionMs)],
    summary.microloopPackets > 0 && ["Packets that went round a loop", number(summary.microloopPackets)],
    ["Worst added delay", ms(summary.worstAddedDelayMs)],
    ["Reordered / duplicated", `${number(summary.reordered)} / ${number(summary.duplicated)}`],
    ...Object.entries(summary.dropped).map(([reason, total]) => [`Lost: ${words(reason)}`, number(total)]),
    ["BFD's largest share of a link", `${number(100 * bfdShare, 4)}%`],
  ]);
}

function runPage(run) {
  const player = new Player(run);
  const worst = run.flows.filter((flow) => flow.affected && flow.listed);
  const which = worst.length < run.affectedDemands ? `of the ${number(worst.length)} worst of the` : "of each of the";
  return [
    runAnswer(run),
    partsSection(run.parts, run.summary.worstOutageMs, run.partsFlow ? `that of ${flowName(run.partsFlow)}` : "of one flow"),
    section("The failover, hop by hop", null, player.element),
    section("Outages", "How each flow ended, and the longest gap of each one that came back.",
      html("div", { class: "stage" }, html("div", { class: "whole" }, outageChart(run.outages, "flow")), measurements(run))),
    costSection(run.cost),
    worst.length > 0 && section("Worst flows",
      [`The worst flow ${which} ${count(run.affectedDemands, "affected demand")}. Those that never recovered come first, by the traffic that they lost.`,
        html("span", { class: "screen-only" }, " A row shows its flow on the map.")],
      flowTable(worst, (flow) => player.reveal(flow))),
    loadSection(run.loads, player.map),
    run.timeline.length > 0 && section("Timeline",
      run.events > run.timeline.length ? `The first ${number(run.timeline.length)} of ${count(run.events, "event")}.` : null,
      timelineTable(run.timeline, player, 6)),
    conditions(run.assumptions, run.digest, report.replay && `${report.replay} ${run.arguments}`.trim()),
  ];
}
