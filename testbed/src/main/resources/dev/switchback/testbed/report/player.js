// The map of one run, with a flow's paths and label stacks, under a time slider.

const ROUTER_COLOUR = { source_down: COLOUR.late, detected: COLOUR.late, switched: COLOUR.good, replanned: COLOUR.good };
const MAX_HOPS_LISTED = 64;

const flowName = (flow) => pairName(flow.source, flow.target);
const flowFate = (flow) => (flow.state !== "recovered" ? words(flow.state) : flow.outageMs == null ? words("unknown") : "recovered");
const pathColour = (trace, index) => (trace.fate !== "delivered" ? COLOUR.bad : index === 0 ? COLOUR.before : COLOUR.after);

/** One of a flow's paths, with the labels that it left each hop with. Of a lost probe's, it is enough to say where. */
function hopList(flow, index) {
  const trace = flow.paths[index];
  const last = trace.hops.at(-1);
  const since = `from ${listed(flow.moves.filter(({ path }) => path === index).map(({ timeMs }) => ms(timeMs)), 3)}`;
  const labels = ({ arc, labelsOut }) => arc >= 0 && (labelsOut.length
    ? labelsOut.map((label) => html("code", {}, String(label)))
    : html("code", { class: "bare" }, "IP"));
  const delivered = trace.fate === "delivered";
  const hops = delivered || trace.fate === "ttl_expired" || flow.paths.length === 1 ? trace.hops.slice(0, delivered ? MAX_HOPS_LISTED : 12) : [];
  return html("div", { class: "hops", style: `--tone:${pathColour(trace, index)}` },
    html("h3", {}, !delivered ? "Lost" : index === 0 ? "Usual path" : "New path",
      html("small", {}, delivered ? `${since}; takes ${ms(last.timeMs)}` : since)),
    !delivered && html("p", {}, `${capital(words(trace.fate))}: ${last.arc >= 0 ? arcName(last.arc) : nodeName(last.node)}`),
    html("ol", {}, hops.map((hop) => html("li", {}, html("span", {}, nodeName(hop.node)), html("span", {}, labels(hop)))),
      hops.length > 0 && hops.length < trace.hops.length && html("li", {}, `and ${count(trace.hops.length - hops.length, "more hop")}`)));
}

function loadStyle(loadsBps, link) {
  const load = highest([2 * link, 2 * link + 1].map((arc) => loadsBps[arc] / capacityOf(arc)));
  return { colour: load > 1 + 1e-6 ? COLOUR.bad : load > 0.8 ? COLOUR.late : COLOUR.idle, width: 1.5 + 7 * Math.min(1, load) };
}

class Player {
  constructor(run) {
    this.run = run;
    this.offered = run.flows.filter((flow) => flow.paths.length);
    this.map = new NetworkMap(this.knowledge(), [
      [COLOUR.before, "usual path"], [COLOUR.after, "new path"], [COLOUR.bad, "down", "dot"],
      [COLOUR.late, "has detected it", "dot"], [COLOUR.good, "has switched", "dot"],
      [COLOUR.idle, "load of the flows sent"], [COLOUR.late, "over 80%"], [COLOUR.bad, "over 100%"]]);
    const endMs = Math.max(run.durationMs, highest(run.timeline.map((event) => event.timeMs)));
    const tick = roundStep(Math.max(1e-3, endMs - onsetMs(run)) / 8);
    this.range = [Math.max(0, tick * Math.floor(onsetMs(run) / tick - 1)), endMs];
    this.slider = new TimeSlider(this.range, run.delivery, run.settledMs ?? endMs, () => this.draw());
    [this.clock, this.status, this.choice, this.lists] = [html("b"), html("span"), html("div"), html("div", { class: "lists" })];
    this.element = html("div", { class: "player" },
      html("div", { class: "stage" }, this.map.element, html("aside", {}, this.choice, this.lists)),
      html("p", { class: "clock" }, this.clock, this.status), this.slider.element);
    // On a phone or on paper the paths come beneath the map, where they would part it from its slider.
    fitted(this.element, () => {
      const aside = this.choice.parentElement;
      const below = onPaper || document.documentElement.classList.contains("stacked");
      const parent = below ? this.element : this.map.element.parentElement;
      if (aside.parentElement !== parent) parent.append(aside);
      this.showActivePath();
    });
    this.offer(this.offered[0]);
  }

  knowledge() {
    const { run } = this;
    return {
      arcFields: loadFields(run.loads),
      link: (link) => run.faults.some(({ cuts }) => cuts.some((cut) => cut.link === link)) && html("p", {}, html("b", { class: "bad" }, "This link fails in this run.")),
      router: (node) => {
        const own = run.flows.filter((flow) => flow.affected && (flow.source === node || flow.target === node));
        const events = run.timeline.filter(({ router }) => router === nodeName(node));
        const total = run.demandsByRouter[node];
        return [
          html("h3", {}, total ? `${count(total, "demand")} from or to it ${total === 1 ? "was" : "were"} affected` : "No demand from or to it was affected"),
          own.length > 0 && flowTable(own, (flow) => this.reveal(flow), true),
          own.length < total && note(`The worst ${number(own.length)} are listed.`),
          events.length > 0 && [html("h3", {}, "What it did"), timelineTable(events, this, 4)],
        ];
      },
    };
  }

  /** Puts a flow in the list to choose from, and follows it. */
  offer(flow) {
    if (flow && !this.offered.includes(flow)) this.offered.push(flow);
    const name = (each) => `${flowName(each)}: ${each.outageMs && each.state === "recovered" ? ms(each.outageMs) : flowFate(each)}`;
    const list = chooser("Flow", this.offered.map(name), (index) => this.follow(this.offered[index]));
    if (flow) refill(this.choice, list).firstChild.show(this.offered.indexOf(flow));
    this.follow(flow);
  }

  /** Follows a flow that was picked elsewhere on the page. */
  reveal(flow) {
    this.offer(flow);
    this.map.surface.scrollIntoView({ block: "nearest" });
  }

  follow(flow) {
    this.flow = flow;
    refill(this.lists, flow?.paths.map((_, index) => hopList(flow, index)), flow && note(flow.paths.length
      ? "Labels are as each router sends them, with the top of the stack first."
      : `Paths are recorded only for the ${count(this.run.flows.filter(({ paths }) => paths.length).length, "flow")} that were hit hardest. The map marks this one's ends.`));
    this.map.focus(flow ? [...new Set([flow.source, flow.target, ...flow.paths.flatMap(({ hops }) => hops.map((hop) => hop.node))])] : []);
    this.shown = null;
    this.slider.mark(stopsOf(this.run, flow, this.range), this.run.faults, (timeMs) => isOut(this.run, flow, timeMs));
  }

  showActivePath() {
    this.lists.scrollTop = this.lists.querySelector(".active")?.offsetTop ?? 0;
  }

  draw() {
    const { run, flow, slider: { timeMs } } = this;
    const [path, out] = [pathAt(flow, timeMs), isOut(run, flow, timeMs)];
    const past = (changes) => changes.findLastIndex((change) => change.timeMs <= timeMs);
    this.clock.textContent = ms(timeMs);
    // Most frames of Play change nothing but the clock.
    const state = [path, out, past(run.timeline), past(run.loadChanges)].join();
    if (state === this.shown) return;
    this.shown = state;
    const [routers, loadsBps, event] = [routersAt(run, timeMs), loadsAt(run, timeMs), run.timeline[past(run.timeline)]];
    this.map.draw({
      ...damageAt(run, timeMs), ends: flow ? [flow.source, flow.target] : [],
      worst: flow && !flow.paths.length ? { links: [], nodes: [flow.source, flow.target], text: "From here", colour: COLOUR.after } : null,
      paths: (flow?.paths ?? []).map((trace, i) => ({ trace, colour: pathColour(trace, i), active: i === path }))
        .filter(({ active }, i) => i === 0 || active),
      link: (link) => loadStyle(loadsBps, link), node: (node) => ROUTER_COLOUR[routers.get(nodeName(node))],
    });
    this.lists.querySelectorAll(".hops").forEach((list, i) => list.classList.toggle("active", i === path));
    this.showActivePath();
    const neverRecovers = flow?.state === "unrecovered" && past(run.faults) >= 0;
    const warning = out ? `What this flow sends now is lost${flow.state === "recovered" ? "" : ` (${flowFate(flow)})`}. `
      : neverRecovers && "This flow is still losing traffic when the run ends. ";
    refill(this.status, warning && html("b", { class: "bad" }, warning),
      event ? `At ${ms(event.timeMs)}: ${eventWords(event)}.` : run.faults.length ? "Nothing has failed yet." : "The network is intact.");
  }
}

function flowTable(flows, pick, brief = false) {
  const bits = (value) => rate(value).replace("/s", "");
  return table([
    { title: "Flow", text: true, value: flowName },
    { title: "Result", text: true, value: flowFate, tone: (flow) => (flow.state === "unrecovered" ? "bad" : "") },
    { title: "Outage", value: (flow) => flow.outageMs, show: ms, tone: (flow) => (isLate(flow.outageMs) ? "bad" : "") },
    { title: "Traffic lost", value: (flow) => flow.lostBits, show: bits },
    ...(brief ? [] : [
      flows.some((flow) => flow.reversionMs != null) && { title: "Gap on going back", value: (flow) => flow.reversionMs, show: ms },
      { title: "Added delay", value: (flow) => flow.addedDelayMs, show: ms },
      { title: "Reordered", value: (flow) => flow.reordered },
    ]),
  ], flows, { page: brief ? 4 : 6, printed: brief ? 8 : 20, pick, search: brief ? null : "Find a flow by its routers" });
}

function timelineTable(events, player, page) {
  const pick = ({ timeMs }) => {
    player.slider.jump(timeMs);
    player.map.surface.scrollIntoView({ block: "nearest" });
  };
  return table([
    { title: "Time", value: (event) => event.timeMs, show: ms, tone: () => "time" },
    { title: "Event", text: true, value: eventWords, tone: (event) => (event.event === "fault" ? "bad" : "") },
  ], events, { page, pick, printed: 30 });
}
