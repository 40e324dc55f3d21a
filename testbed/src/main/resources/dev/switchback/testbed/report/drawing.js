// Draws one picture of the network.

const MAX_NAMED = 60;
const CROWDED = network.nodes.length > MAX_NAMED;

/**
 * A scene's keys are all optional:
 *   link(index) -> { colour, width, faint }, node(index) -> colour,
 *   cuts: [{ link, at }], dead: nodes, paths: [{ trace, colour, active }], ends: nodes to name,
 *   worst: { links, nodes, text, colour }, the thing that the eye should go to.
 * The selection is { node } or { link }.
 */
class Drawing {
  constructor(view, scene, selection) {
    Object.assign(this, { view, scene, selection, taken: [] });
    this.inView = ALL_NODES.filter((node) => view.shows(node));
    this.dense = this.inView.length > MAX_NAMED * Math.min(1, view.width / 560);
  }

  elements() {
    const { cuts = [], dead = [], paths = [], ends = [], worst } = this.scene;
    const { node, link } = this.selection;
    const ownCuts = cuts.filter((cut) => !endsOf(cut.link).some((end) => dead.includes(end)));
    const marked = new Set([
      ...(node != null ? [node] : []), ...(link != null ? endsOf(link) : []), ...dead, ...ends,
      ...ownCuts.flatMap((cut) => endsOf(cut.link)), ...(worst ? [...worst.nodes, ...worst.links.flatMap(endsOf)] : []),
      ...paths.flatMap(({ trace }) => trace.hops.map((hop) => hop.node)), ...(node != null ? ARCS_OUT[node].map(headOf) : []),
    ]);
    const crosses = [...dead.map((each) => this.view.at(each)), ...ownCuts.map((cut) => this.placeOf(cut))].map((point) => this.cross(point));
    const nodes = ALL_NODES.map((each) => this.node(each, marked.has(each)));
    const stacks = paths.filter((path) => path.active).map((path) => this.stacks(path));
    const tag = worst && this.tag(worst);
    return [this.view.graticule(), this.halos(), this.links(cuts), paths.map((path) => this.path(path)),
      nodes, crosses, stacks, this.names(marked), tag];
  }

  /** A cut at a link's very end is drawn clear of the router. */
  placeOf({ link, at }) {
    const { along, length } = this.view.curve(2 * link);
    const clear = Math.min(0.5, 19 / length);
    return along(Math.min(1 - clear, Math.max(clear, at)));
  }

  halos() {
    const { node, link } = this.selection;
    const halo = (links, nodes, colour, kind) => svg("g", { class: `halo ${kind}`, stroke: colour, fill: colour },
      links.map((each) => svg("path", { d: this.view.curve(2 * each).d })),
      nodes.map((each) => this.view.at(each)).map(([cx, cy]) => svg("circle", { cx, cy, r: 15 })));
    const { worst } = this.scene;
    return [
      worst && halo(worst.links, worst.nodes, worst.colour, "worst"),
      node != null && halo([], [node], COLOUR.before, "chosen"),
      link != null && halo([link], [], COLOUR.before, "chosen"),
    ];
  }

  links(cuts) {
    const cut = new Set(cuts.map(({ link }) => link));
    const styled = ALL_LINKS.map((index) => ({ index, colour: COLOUR.idle, width: 2, ...this.scene.link?.(index) }));
    return styled.sort((a, b) => a.width - b.width).map(({ index, colour, width, faint }) => svg("path", {
      class: cut.has(index) ? "link cut" : "link", d: this.view.curve(2 * index).d,
      stroke: colour, "stroke-width": this.dense ? 0.5 * width : width, opacity: faint && this.dense ? 0.4 : null,
    }, svg("title", {}, linkName(index))));
  }

  path({ trace, colour, active }) {
    const hop = ({ d, x, y, length, degrees }) => [
      svg("path", { class: "line", d }),
      active && length > 30 && svg("path", {
        class: "arrow", d: "M-5 -6L6 0L-5 6Z",
        transform: `translate(${x} ${y}) rotate(${degrees}) translate(${Math.min(length / 2 - 13, length / 3)} 0)`,
      }),
    ];
    const [cx, cy] = this.view.at(trace.hops.at(-1).node);
    const arcs = new Set(trace.hops.map(({ arc }) => arc).filter((arc) => arc >= 0));
    return svg("g", { class: active ? "path active" : "path", style: `color:${colour}` },
      active && trace.fate !== "delivered" && trace.hops.at(-1).arc < 0 && svg("circle", { class: "lost", cx, cy, r: 12 }),
      [...arcs].map((arc) => hop(this.view.curve(arc))));
  }

  stacks({ trace, colour }) {
    return trace.hops.filter(({ arc, labelsOut }) => arc >= 0 && labelsOut.length).map(({ arc, labelsOut }) => {
      const { x, y, length } = this.view.curve(arc);
      const text = labelsOut.join(" | ");
      const width = 6.7 * text.length + 10;
      return length > 0.6 * width + 24 && this.claim(x - width / 2, y - 9, width, 18) && svg("g", { class: "stack" },
        svg("rect", { x: x - width / 2, y: y - 9, width, height: 18, rx: 4, fill: colour }),
        svg("text", { x, y: y + 4 }, text));
    });
  }

  cross([x, y]) {
    this.taken.push([x - 10, y - 10, 20, 20]);
    return svg("g", { class: "cross", transform: `translate(${x} ${y})` },
      svg("circle", { r: 10 }), svg("path", { d: "M-4 -4L4 4M4 -4L-4 4" }));
  }

  /** The worst thing's label, beside it on a short line. */
  tag({ links, nodes, text, colour }) {
    if (!links.length && !nodes.length) return null;
    const [x, y] = nodes.length ? this.view.at(nodes[0]) : this.view.curve(2 * links[0]).along(0.5);
    const width = 7 * text.length + 14;
    const left = Math.min(this.view.width - width - 2, Math.max(2, x - width / 2));
    const tops = [-52, 32, -76, 56].map((dy) => y + dy);
    const inPicture = x >= 0 && x <= this.view.width;
    if (!inPicture) return null;
    const top = tops.find((each) => this.claim(left, each, width, 20)) ?? tops[+(y < 60)];
    this.taken.push([x - 1, Math.min(y, top), 2, Math.abs(top - y)]);
    return svg("g", { class: "tag" },
      svg("path", { d: `M${x} ${y}V${top + 10}`, stroke: colour }),
      svg("rect", { x: left, y: top, width, height: 20, rx: 10, fill: colour }),
      svg("text", { x: left + width / 2, y: top + 14 }, text));
  }

  node(node, marked) {
    const [cx, cy] = this.view.at(node);
    const fill = this.scene.node?.(node);
    const r = !this.dense ? (this.view.width < 480 || this.inView.length > 25 ? 5.1 : 6.5) : marked ? 5.1 : fill ? 3.2 : 2.2;
    if (r > 5) this.claim(cx - r, cy - r, 2 * r, 2 * r);
    return svg("circle", { class: r > 5 ? "node" : "node small", cx, cy, r, fill: fill ?? "#fff" },
      svg("title", {}, nodeName(node)));
  }

  /** Names the marked nodes first, then the best connected of the others, wherever there is room. */
  names(marked) {
    const others = this.inView.filter((node) => !marked.has(node)).sort((a, b) => ARCS_OUT[b].length - ARCS_OUT[a].length);
    return [...marked, ...others.slice(0, this.dense ? this.view.width / 90 : Infinity)].map((node) => {
      const [x, y] = this.view.at(node);
      const letters = [...nodeName(node)];
      const text = letters.length > 26 ? `${letters.slice(0, 25).join("")}…` : nodeName(node);
      const width = 7.6 * text.length;
      const places = [[-width / 2, -25], [-width / 2, 11], [11, -7], [-width - 11, -7], [7, -24], [-width - 7, 10], [7, 10], [-width - 7, -24]];
      // The directions in which the node's links leave it, which its name keeps clear of.
      const bearings = ARCS_OUT[node].map((arc) => this.view.at(headOf(arc))).map(([farX, farY]) => Math.atan2(farY - y, farX - x));
      const clash = ([dx, dy]) => Math.max(0.3, ...bearings.map((bearing) => Math.cos(bearing - Math.atan2(dy + 7, dx + width / 2))));
      const place = places.sort((a, b) => clash(a) - clash(b)).find(([dx, dy]) => this.claim(x + dx, y + dy, width, 14))
        ?? (node === this.selection.node && places[0]);
      const classes = marked.has(node) || !CROWDED ? "name" : "name minor";
      return place && svg("text", { class: classes, x: x + place[0] + width / 2, y: y + place[1] + 11 }, text);
    });
  }

  /** Reserves a rectangle of the picture, if it is free. */
  claim(x, y, width, height) {
    const inside = x >= 0 && y >= 0 && x + width <= this.view.width && y + height <= this.view.height;
    const free = inside && !this.taken.some(([a, b, w, h]) => x < a + w && a < x + width && y < b + h && b < y + height);
    if (free) this.taken.push([x, y, width, height]);
    return free;
  }
}
