// The page of a device that was measured from outside. Nothing is judged here.

const { targetMs, verdict, figures, outcomes } = report;
const isLate = (outageMs) => outageMs > targetMs;
const passed = verdict.reasons.length === 0;

function deviceAnswer() {
  const status = !passed ? "Failed" : verdict.warnings.length ? "Passed, with warnings" : "Passed";
  const lost = figures.sent - figures.delivered;
  return answer({
    kind: "measurement", subject: [report.title], tone: !passed ? "bad" : verdict.warnings.length ? "late" : "good",
    status: status + (report.targetGiven ? "" : `, against the usual target of ${ms(targetMs)}`),
    headline: !passed ? verdict.reasons[0] : lost ? `Every flow was back within ${ms(figures.worstOutageMs)}` : "No packet was lost",
    detail: "These are the outages that were seen. At another phase of BFD or another place of the fault, one may be longer.",
    reasons: verdict.reasons.slice(1), warnings: verdict.warnings,
    figures: [
      ["Worst outage", figures.worstOutageMs ? ms(figures.worstOutageMs) : NONE, "of the flows that came back", isLate(figures.worstOutageMs) ? "bad" : ""],
      ["Unrecovered flows", number(figures.unrecoveredFlows), `of ${number(figures.flows)}`, figures.unrecoveredFlows ? "bad" : ""],
      ["Resolution", ms(figures.resolutionMs), `the longest pause was ${ms(figures.longestPauseMs)}`],
      ["Packets lost", number(lost), `of ${number(figures.sent)}`],
    ],
  });
}

function distribution() {
  const fateOf = ({ outageMs, recovered }) => (!recovered ? "lost" : isLate(outageMs) ? "late" : outageMs > 0 ? "good" : "unharmed");
  const fates = {};
  outcomes.map(fateOf).forEach((fate) => (fates[fate] = (fates[fate] ?? 0) + 1));
  const lengthsMs = outcomes.filter(({ outageMs, recovered }) => recovered && outageMs > 0).map(({ outageMs }) => outageMs);
  return outageChart({ lengthsMs, counts: lengthsMs.map(() => 1), fates }, report.live ? "trial" : "flow");
}

showPage(`Measurement report: ${report.title}`, () => [
  deviceAnswer(),
  section("Outages", "Each runs from the sending of the last packet before a gap to that of the first after it (RFC 6894).", distribution()),
  section("Worst flows", report.live && "These are from the worst trial.", table([
    { title: "Flow", text: true, value: (row) => row.flow },
    { title: "Recovered", text: true, value: (row) => (row.recovered ? "yes" : "no"), tone: (row) => (row.recovered ? "" : "bad") },
    { title: "Outage", value: (row) => row.outageMs, show: ms, tone: (row) => (isLate(row.outageMs) ? "bad" : "") },
    { title: "Sent", value: (row) => row.sent }, { title: "Delivered", value: (row) => row.delivered },
    { title: "Reordered", value: (row) => row.reordered }, { title: "Duplicated", value: (row) => row.duplicated },
  ], figures.worstFlows, { search: "Find a flow" })),
]);
