// The map of one run, with a flow's paths and label stacks, under a time slider.

const ROUTER_COLOUR = { source_down: COLOUR.late, detected: COLOUR.late, switched: COLOUR.good, replanned: COLOUR.good };
const PLAY_MS = 6000;

/** A flow's hops at one snapshot, each with the labels that it left with. */
function hopList(snapshot, trace) {
  const { title, colour } = SNAPSHOT[snapshot.name];
  const labels = ({ arc, labelsOut }) => arc >= 0 && (labelsOut.length
    ? labelsOut.map((label) => html("code", {}, String(label)))
    : html("code", { class: "bare" }, "IP"));
  const end = trace.fate === "delivered" ? `arrives in ${ms(trace.hops.at(-1).timeMs)}` : `lost: ${words(trace.fate)}`;
  return html("div", { class: "hops", style: `--tone:${colour}` },
    html("h3", {}, title, html("small", { class: trace.fate === "delivered" ? null : "bad" }, `sent at ${ms(snapshot.timeMs)}, ${end}`)),
    html("ol", {}, trace.hops.map((hop) =>
      html("li", {}, html("span", {}, nodeName(hop.node)), html("span", {}, labels(hop))))));
}

function loadStyle(snapshot, link) {
  const load = Math.max(utilization(snapshot, 2 * link), utilization(snapshot, 2 * link + 1));
  const colour = load > 1 ? COLOUR.bad : load > 0.8 ? COLOUR.late : COLOUR.idle;
  return { colour, width: 1.5 + 7 * Math.min(1, load), note: `${percent(load)} loaded at ${ms(snapshot.timeMs)}` };
}

function flowSummary(flow) {
  const fate = flow.state === "recovered" ? ms(flow.outageMs) : words(flow.state);
  return `${fate}: ${pairName(flow.source, flow.target)}`;
}

/** When the first fault comes, or earlier, when the traffic that was on its way into the fault was sent. */
function onsetMs({ faults, delivery: { stepMs, fractions } }) {
  const faultMs = faults[0]?.timeMs ?? 0;
  const firstLoss = fractions.findIndex((fraction) => fraction < fractions[0] - 1e-6);
  return firstLoss < 0 ? faultMs : Math.min(faultMs, firstLoss * stepMs);
}

function player(run) {
  const map = new NetworkMap(760, 470);
  const endMs = Math.max(run.durationMs, highest(run.snapshots.map((snapshot) => snapshot.timeMs)));
  const firstMs = onsetMs(run);
  const tick = roundStep(Math.max(1e-3, endMs - firstMs) / 8);
  const startMs = Math.max(0, tick * Math.floor(firstMs / tick - 1));
  const slider = html("input", { type: "range", min: startMs, max: endMs, step: "any", "aria-label": "Time", input: draw });
  const play = html("button", { class: "play", click: toggle }, "Play");
  const [clock, status, lists] = [html("b"), html("span"), html("div", { class: "lists" })];
  let followed;
  let delivery;
  let playing = false;

  function follow(index) {
    followed = run.followed[index];
    const traces = followed?.traces ?? [];
    refill(lists, traces.map((trace, i) => (trace ? hopList(run.snapshots[i], trace) : html("div"))));
    map.focus(traces.flatMap((trace) => trace?.hops.map((hop) => hop.node) ?? []));
    draw();
  }

  function draw() {
    const timeMs = slider.valueAsNumber;
    const damage = damageAt(run, timeMs);
    const { snapshot, out: inOutage } = flowAt(run, followed?.flow, timeMs);
    const shown = followed?.traces[snapshot];
    const out = inOutage || (shown?.fate === "delivered" && shown.hops.some(({ arc }) => damage.arcs.includes(arc)));
    const routers = routersAt(run, timeMs);
    const paths = (followed?.traces ?? [])
      .map((trace, i) => ({ trace, colour: SNAPSHOT[run.snapshots[i].name].colour, active: i === snapshot && !out }))
      .filter(({ trace }, i) => trace && (i === 0 || i === snapshot));
    map.draw({
      ...damage, paths,
      link: (link) => loadStyle(run.snapshots[snapshot], link),
      node: (node) => ROUTER_COLOUR[routers.get(nodeName(node))],
    });
    [...lists.children].forEach((list, i) => list.classList.toggle("active", i === snapshot && !out));
    const event = run.timeline.findLast((each) => each.timeMs <= timeMs);
    clock.textContent = ms(timeMs);
    refill(status, out && html("b", { class: "bad" }, "This flow loses what it sends now. "), event
      ? `Latest event, at ${ms(event.timeMs)}: ${[event.router, words(event.event)].filter(Boolean).join(" ")}, ${event.target}`
      : "The network is intact.");
    delivery?.setOption({ series: [{ markLine: rule(timeMs, "") }] });
  }

  function toggle() {
    playing = !playing;
    play.textContent = playing ? "Pause" : "Play";
    if (playing && slider.valueAsNumber >= endMs - 1e-6) slider.value = startMs;
    let last = performance.now();
    requestAnimationFrame(function frame(now) {
      if (!playing || !slider.isConnected) return;
      slider.value = slider.valueAsNumber + (Math.max(0, now - last) / PLAY_MS) * (endMs - startMs);
      last = now;
      draw();
      if (slider.valueAsNumber >= endMs - 1e-6) toggle();
      else requestAnimationFrame(frame);
    });
  }

  slider.value = run.snapshots.find((snapshot) => snapshot.name === "failed")?.timeMs ?? endMs;
  follow(0);
  return html("div", { class: "player" },
    html("div", { class: "stage" },
      html("div", {}, map.element, legend([
        [COLOUR.before, "path before"], [COLOUR.after, "path after"], [COLOUR.bad, "down", "dot"],
        [COLOUR.late, "detected", "dot"], [COLOUR.good, "switched", "dot"],
        [COLOUR.idle, "width is load"], [COLOUR.late, "over 80%"], [COLOUR.bad, "over 100%"]])),
      html("aside", {}, chooser("Flow", run.followed.map(({ flow }) => flowSummary(flow)), follow), lists,
        html("p", { class: "note" }, "Labels as each router sends them, top of the stack first."))),
    html("p", { class: "clock" }, clock, status),
    html("div", { class: "slider" }, play, slider),
    deliveryChart(run.delivery, [startMs, endMs], (drawn) => {
      delivery = drawn;
      draw();
    }),
    html("p", { class: "note" }, "Traffic counts at the time when it was sent, so the loss can start before the fault."));
}
