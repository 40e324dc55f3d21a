// What a run's records say about one moment of it.

const MAX_STOPS_OF_ALL_ROUTERS = 60;

/** The arcs, links and nodes that are down. */
function damageAt(run, timeMs) {
  const { cuts = [], nodes = [] } = run.faults.findLast((change) => change.timeMs <= timeMs) ?? {};
  return { cuts, dead: nodes };
}

/** Each router's latest event, by its name. */
function routersAt(run, timeMs) {
  const past = run.timeline.filter((event) => event.router != null && event.timeMs <= timeMs);
  return new Map(past.map((event) => [event.router, event.event]));
}

/** Each arc's load in bit/s. The run keeps only the loads that change from one moment to the next. */
function loadsAt(run, timeMs) {
  const loadsBps = new Array(2 * network.links.length).fill(0);
  run.loadChanges.filter((change, i) => i === 0 || change.timeMs <= timeMs)
    .forEach(({ arcs, loadsBps: changed }) => arcs.forEach((arc, i) => (loadsBps[arc] = changed[i])));
  return loadsBps;
}

/** Which of a flow's paths is taken by what it sends at a moment, or -1 if they were not recorded. */
const pathAt = (flow, timeMs) => (flow?.moves.findLast((move) => move.timeMs <= timeMs) ?? flow?.moves[0])?.path ?? -1;

/** Whether what a flow sends at a moment is lost. */
function isOut(run, flow, timeMs) {
  if (!flow) return false;
  if (flow.moves.length) return flow.paths[pathAt(flow, timeMs)].fate !== "delivered";
  const ended = ["unrecovered", "partitioned", "end_failed"].includes(flow.state);
  return (ended && timeMs >= (run.faults.findLast((change) => !change.repair)?.timeMs ?? 0))
    || (flow.outageMs > 0 && timeMs > flow.outageStartMs && timeMs < flow.outageStartMs + flow.outageMs);
}

/** When the first fault comes, or earlier, when the traffic that was on its way into the fault was sent. */
function onsetMs({ faults, delivery: { stepMs, fractions } }) {
  const faultMs = faults[0]?.timeMs ?? 0;
  const firstLoss = fractions.findIndex((fraction) => fraction < fractions[0] - 1e-6);
  return firstLoss < 0 ? faultMs : Math.min(faultMs, firstLoss * stepMs);
}

/** The moments at which something happens. Where there are many, only the routers on the flow's paths count. */
function stopsOf(run, flow, [startMs, endMs]) {
  const near = new Set((flow?.paths ?? []).flatMap(({ hops }) => hops.map((hop) => nodeName(hop.node))));
  const events = run.timeline.length <= MAX_STOPS_OF_ALL_ROUTERS ? run.timeline
    : run.timeline.filter(({ router }) => router == null || near.has(router));
  const own = flow?.moves.length ? flow.moves.map((move) => move.timeMs)
    : flow?.outageMs ? [flow.outageStartMs, flow.outageStartMs + flow.outageMs] : [];
  const times = [startMs, ...events.map((event) => event.timeMs), ...own, endMs];
  return [...new Set(times.filter((timeMs) => timeMs >= startMs && timeMs <= endMs))].sort((a, b) => a - b);
}
