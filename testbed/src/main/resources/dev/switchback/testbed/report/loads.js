// The links' loads, and the capacity that they need. A load is { intact, worst, scenario }, and they come by arc.

const BUSIEST_SHOWN = 6;

const loadFields = (loads) => [
  { title: "No failure", value: (arc) => loads[arc].intact, show: percent, tone: (arc) => loadTone(loads[arc].intact) },
  { title: "At worst", value: (arc) => loads[arc].worst, show: percent, tone: (arc) => loadTone(loads[arc].worst) },
];

const loadColour = (utilization) => COLOUR[loadTone(utilization) || "before"];
const loadKey = (utilizations) => [...new Set(utilizations.map(loadColour))]
  .map((colour) => [colour, colour === COLOUR.before ? "at worst" : "at worst, and too high"]);

function loadSection(loads, map, suffix = "") {
  if (!loads.length) return null;
  const arcs = loads.map((_, arc) => arc).sort((a, b) => loads[b].worst - loads[a].worst);
  const short = arcs.filter((arc) => isOverloaded(loads[arc].worst));
  const limit = Math.min(1, loadLimit);
  const neededBps = (arc) => (isOverloaded(loads[arc].worst) && limit > 0 ? (loads[arc].worst * capacityOf(arc)) / limit : null);
  const ceiling = limit < 1 ? `the limit of ${percent(limit)}` : "capacity";
  const bars = arcs.slice(0, BUSIEST_SHOWN).map((arc) => ({
    name: arcName(arc), text: `${percent(loads[arc].intact)} → ${percent(loads[arc].worst)}`,
    bars: [{ value: loads[arc].intact, colour: COLOUR.idle }, { value: loads[arc].worst, colour: loadColour(loads[arc].worst) }],
  }));
  const finding = short.length
    ? `${count(short.length, "link direction")} ${short.length === 1 ? "goes" : "go"} over ${ceiling}. ${arcName(short[0])} has ${rate(capacityOf(short[0]))}, and needs ${rate(neededBps(short[0]))}.`
    : "No link needs more capacity.";
  return section(`${short.length ? "Links that need capacity" : "Link loads"}${suffix}`, 
    `${finding} The loads come from walking the tables with every demand, each split by its weights.`,
    barChart("The busiest links", bars, { value: limit, text: ceiling },
      [[COLOUR.idle, "no failure"], ...loadKey(arcs.slice(0, BUSIEST_SHOWN).map((arc) => loads[arc].worst))]),
    table([
      { title: "Link", text: true, value: arcName }, { title: "Capacity", value: capacityOf, show: rate }, ...loadFields(loads),
      short.length > 0 && { title: "Needs", value: neededBps, show: rate },
      loads.some(({ scenario }) => scenario) && { title: "Worst scenario", text: true, value: (arc) => scenarioName(loads[arc].scenario) },
    ], arcs, {
      page: Math.min(20, Math.max(BUSIEST_SHOWN, short.length)), printed: Math.max(12, short.length), search: "Find a link",
      pick: (arc) => map.reveal({ link: arc >> 1 }),
    }));
}
