// What a run's records say about one moment of it.

const SNAPSHOT = {
  before: { title: "Before", colour: COLOUR.before },
  failed: { title: "While failed", colour: COLOUR.after },
  after: { title: "After", colour: COLOUR.after },
};

/** The arcs, links and nodes that are down. */
function damageAt(run, timeMs) {
  const { arcs = [], nodes = [] } = run.faults.findLast((change) => change.timeMs <= timeMs) ?? {};
  return { arcs, cuts: [...new Set(arcs.map((arc) => arc >> 1))], dead: nodes };
}

/** Each router's latest event, by its name. */
function routersAt(run, timeMs) {
  const past = run.timeline.filter((event) => event.router != null && event.timeMs <= timeMs);
  return new Map(past.map((event) => [event.router, event.event]));
}

/**
 * Which snapshot stands for a flow, and whether the flow is out. Paths are measured only at the snapshots, so the
 * picture moves on to the next one when the flow's outage ends, or else when the routers have finished reacting.
 */
function flowAt(run, flow, timeMs) {
  const fault = run.faults.find((each) => !each.repair);
  const repair = run.faults.find((each) => each.repair);
  const lastMove = (kinds, fromMs, toMs) => Math.max(fromMs, highest(run.timeline
    .filter((event) => kinds.includes(event.event) && event.timeMs < toMs).map((event) => event.timeMs)));
  const outEndMs = flow?.outageMs ? flow.outageStartMs + flow.outageMs : null;
  const out = outEndMs != null && timeMs > flow.outageStartMs && timeMs < outEndMs;
  if (!fault || timeMs < fault.timeMs) return { snapshot: 0, out };
  const repairMs = repair?.timeMs ?? Infinity;
  const movedMs = outEndMs != null && outEndMs < repairMs ? outEndMs : lastMove(["switched"], fault.timeMs, repairMs);
  const last = run.snapshots.length - 1;
  if (timeMs < movedMs) return { snapshot: 0, out };
  const settled = repair && timeMs >= lastMove(["switched", "reverted"], repairMs, Infinity);
  return { snapshot: settled ? last : Math.min(1, last), out };
}

const utilization = (snapshot, arc) => snapshot.loadsBps[arc] / capacityOf(arc);
