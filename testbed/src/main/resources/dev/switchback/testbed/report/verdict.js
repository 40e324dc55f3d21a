// The judge's verdict in a customer's words, and the conditions under which it holds. Nothing is judged here.

const targetMs = report.judge.maxOutageMs;
const loadLimit = report.judge.maxUtilization ?? 1;
const theTarget = `the ${ms(targetMs)} target`;
const SUBJECT = [report.title, `${count(network.nodes.length, "router")}, ${count(network.links.length, "link")}`];

const isLate = (outageMs) => outageMs > targetMs;
const isOverloaded = (utilization) => utilization > Math.min(1, loadLimit) && utilization > 0;
const againstTarget = (outageMs) => (isLate(outageMs) ? `${ms(outageMs - targetMs)} over ${theTarget}` : `within ${theTarget}`);

/** A pass with warnings never looks like a plain one. */
const toneOf = ({ passed, warnings }) => (!passed ? "bad" : warnings.length ? "late" : "good");

/** A run at one place of the cut and one phase of BFD says nothing of the worst case, and its pass must not claim to. */
const isWorstCase = ({ assumptions }) => assumptions.some((each) => each.startsWith("The worst case is"));
const NOT_THE_WORST = "This is not the worst case: at another place of the fault or another phase of BFD, an outage may be longer.";
const againstUsual = report.targetGiven ? "" : `, against the usual target of ${ms(targetMs)}`;

function statusOf({ passed, warnings }, worstCase) {
  const pass = worstCase ? "Passed" : "Passed in this run";
  return (!passed ? "Failed" : warnings.length ? `${pass}, with warnings` : pass) + againstUsual;
}

/** The first reason of a failure, in a few words. The judge's own sentences follow it in full. */
function failureHeadline({ cause: { kind, value, detail }, reasons }) {
  const demands = count(value, "demand");
  return {
    NOT_RUN: () => `The target could not be checked: ${plain(detail)}`,
    DEVICE_LIMIT: () => "The tables do not fit the device",
    UNDECLARED_LOSS: () => "Traffic that still has a path is lost",
    TABLE_LOSS: () => "Traffic that still has a path is lost",
    UNCARRIED: () => `${demands} ${value === 1 ? "is" : "are"} never carried`,
    UNRECOVERED: () => `${demands} did not recover`,
    CONGESTION: () => `${plain(detail)} is overloaded, and keeps dropping traffic`,
    OUTAGE: () => `Traffic is out for ${ms(value)}, ${againstTarget(value)}`,
    REVERSION: () => `Going back after the repair interrupts traffic for ${ms(value)}, ${againstTarget(value)}`,
    RESOLUTION: () => `The probes are too far apart to check ${theTarget}`,
    UTILIZATION: () => `${plain(detail)} is loaded to ${percent(value)}, over the limit of ${percent(loadLimit)}`,
    STRANDED_LOOP: () => "Traffic for a router that is down or cut off goes round in a loop",
  }[kind]?.() ?? plain(reasons[0]);
}

/** What spoils a pass, to follow "but" in a headline. */
function blemish({ walk }) {
  if (walk?.worstUtilization > 1) return `${plain(walk.busiestLink)} is overloaded, at ${percent(walk.worstUtilization)}`;
  return walk?.strandedLoops > 0 ? "traffic for a router that is down or cut off goes round in a loop" : null;
}

/** The worst outage never stands without the demands that it leaves out. */
function outageFigures(outageMs, unrecovered, remark, { passed }) {
  return [
    ["Worst outage", outageMs ? ms(outageMs) : NONE, outageMs ? "of the flows that came back" : "none was timed",
      isLate(outageMs) ? "bad" : passed && outageMs ? "good" : ""],
    ["Unrecovered demands", number(unrecovered), remark, unrecovered > 0 ? "bad" : passed ? "good" : ""],
  ];
}

const loadTone = (utilization) => (!isOverloaded(utilization) ? "" : report.judge.maxUtilization != null && utilization > loadLimit ? "bad" : "late");

function loadFigures({ walk }) {
  return walk ? [
    ["Busiest link", percent(walk.worstUtilization), walk.busiestLink ? plain(walk.busiestLink) : "no link has any load", loadTone(walk.worstUtilization)],
    walk.uncarriedDemands > 0 && ["Never carried", number(walk.uncarriedDemands), "demands that have a path", "bad"],
    walk.goodputFraction < 1 && ["Traffic that arrives", percent(walk.goodputFraction), "at worst, of that which has a path", "late"],
  ] : [];
}

function verdictAnswer(verdict, { tone = toneOf(verdict), status, warnings, ...rest }) {
  return answer({
    kind: "failover", subject: SUBJECT, tone, status, reasons: verdict.reasons.map(sentence),
    warnings: [...verdict.warnings, ...warnings].map(sentence), ...rest,
  });
}

const REPLAY_NOTE = "Run it in a folder that holds the files that it names.";

function conditions(assumptions, digest, replay) {
  return section("Device and assumptions", "These figures come from an emulation in virtual time, under these conditions.",
    html("ul", {}, assumptions.map((each) => html("li", {}, sentence(each)))),
    replay && [html("h3", {}, "To repeat this run"), command(replay), note(REPLAY_NOTE)],
    digest && note("Fingerprint of the results, which a repeated run must match: ", html("code", { class: "digest" }, digest)));
}
