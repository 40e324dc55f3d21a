// The network as a picture.

const MAX_NAMED = 60;
const CROWDED = network.nodes.length > MAX_NAMED;

/**
 * Draws a scene: { link(index) -> { colour, width, note }, node(index) -> colour, cuts: links, dead: nodes,
 * paths: [{ trace, colour, active }] }, every key optional.
 */
class NetworkMap {
  constructor(width, height) {
    this.view = new Viewport(width, height);
    this.scene = {};
    const change = (action) => (event) => {
      action(event);
      this.draw(this.scene);
    };
    const drag = change(({ movementX, movementY }) => {
      const ratio = width / this.picture.clientWidth;
      this.view.pan(movementX * ratio, movementY * ratio);
    });
    const button = (text, label, action) => html("button", { click: change(action), "aria-label": label }, text);
    this.picture = svg("svg", {
      viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Map of the network",
      pointerdown: (event) => this.picture.setPointerCapture(event.pointerId),
      pointermove: (event) => event.buttons === 1 && drag(event),
    });
    this.element = html("div", { class: CROWDED ? "map crowded" : "map" }, this.picture, html("div", { class: "zoom" },
      button("+", "Zoom in", () => (this.view.scale *= 1.5)),
      button("−", "Zoom out", () => (this.view.scale /= 1.5)),
      button("All", "Show the whole network", () => this.view.fit(network.nodes))),
      network.note && html("p", { class: "note" }, network.note));
  }

  /** On a crowded map, moves in on some nodes, keeping some of their surroundings. */
  focus(nodes) {
    if (!CROWDED || nodes.length < 2) return;
    this.view.fit(network.nodes);
    const closest = 6 * this.view.scale;
    this.view.fit(nodes.map((node) => network.nodes[node]));
    this.view.scale = Math.min(closest, 0.9 * this.view.scale);
  }

  draw(scene) {
    this.scene = scene;
    const { cuts = [], dead = [], paths = [] } = scene;
    const ends = (link) => [tailOf(2 * link), headOf(2 * link)];
    const ownCuts = cuts.filter((link) => !ends(link).some((node) => dead.includes(node)));
    const marked = new Set([
      ...dead, ...ownCuts.flatMap(ends), ...paths.flatMap(({ trace }) => trace.hops.map((hop) => hop.node)),
    ]);
    this.taken = [];
    const crosses = [
      ...dead.map((node) => this.view.point(network.nodes[node])),
      ...ownCuts.map((link) => this.view.curve(2 * link)).map(({ x, y }) => [x, y]),
    ].map((point) => this.cross(point));
    const stacks = paths.filter((path) => path.active).map((path) => this.stacks(path));
    const nodes = network.nodes.map((_, node) => this.node(node, marked.has(node)));
    refill(this.picture, this.view.graticule(), this.links(cuts), paths.map((path) => this.path(path)),
      nodes, crosses, stacks, this.names(marked));
  }

  links(cuts) {
    const styled = network.links.map((link, index) =>
      ({ link, index, colour: COLOUR.idle, width: 2, ...this.scene.link?.(index) }));
    return styled.sort((a, b) => a.width - b.width).map(({ link, index, colour, width, note }) =>
      svg("path", {
        class: cuts.includes(index) ? "link cut" : "link", d: this.view.curve(2 * index).d,
        stroke: colour, "stroke-width": !CROWDED ? width : colour === COLOUR.idle ? 0.4 * width : width - 1.3,
      }, svg("title", {}, [link.name, rate(link.capacitiesBps[0]), ms(link.delayMs), note].filter(Boolean).join(" · "))));
  }

  path({ trace, colour, active }) {
    const hop = ({ d, x, y, length, degrees }) => [
      svg("path", { class: "line", d }),
      active && length > 30 && svg("path", {
        class: "arrow", d: "M-5 -6L6 0L-5 6Z",
        transform: `translate(${x} ${y}) rotate(${degrees}) translate(${Math.min(length / 2 - 13, length / 3)} 0)`,
      }),
    ];
    const [cx, cy] = this.view.point(network.nodes[trace.hops.at(-1).node]);
    return svg("g", { class: active ? "path active" : "path", style: `color:${colour}` },
      active && trace.fate !== "delivered" && svg("circle", { class: "lost", cx, cy, r: 12 }),
      trace.hops.filter(({ arc }) => arc >= 0).map(({ arc }) => hop(this.view.curve(arc))));
  }

  stacks({ trace, colour }) {
    return trace.hops.filter(({ arc, labelsOut }) => arc >= 0 && labelsOut.length).map(({ arc, labelsOut }) => {
      const { x, y, length } = this.view.curve(arc);
      const text = labelsOut.join(" | ");
      const width = 6.3 * text.length + 10;
      return length > 0.6 * width + 24 && this.claim(x - width / 2, y - 9, width, 18) && svg("g", { class: "stack" },
        svg("rect", { x: x - width / 2, y: y - 9, width, height: 18, rx: 4, fill: colour }),
        svg("text", { x, y: y + 4 }, text));
    });
  }

  cross([x, y]) {
    this.claim(x - 10, y - 10, 20, 20);
    return svg("g", { class: "cross", transform: `translate(${x} ${y})` },
      svg("circle", { r: 10 }), svg("path", { d: "M-4 -4L4 4M4 -4L-4 4" }));
  }

  node(node, marked) {
    const [cx, cy] = this.view.point(network.nodes[node]);
    const fill = this.scene.node?.(node);
    const r = !CROWDED ? 6.5 : marked ? 5.5 : fill ? 3.5 : 2.2;
    if (r > 5) this.claim(cx - r, cy - r, 2 * r, 2 * r);
    return svg("circle", { class: r > 5 ? "node" : "node small", cx, cy, r, fill: fill ?? "#fff" },
      svg("title", {}, nodeName(node)));
  }

  /** Names the marked nodes first, then, if few are in view, the best connected, wherever there is room. */
  names(marked) {
    const inView = network.nodes.map((_, node) => node).filter((node) => this.view.shows(network.nodes[node]));
    const others = inView.length > MAX_NAMED ? [] : inView.filter((node) => !marked.has(node))
      .sort((a, b) => network.nodes[b].degree - network.nodes[a].degree);
    return [...marked, ...others].map((node) => {
      const [x, y] = this.view.point(network.nodes[node]);
      const letters = [...nodeName(node)];
      const text = letters.length > 26 ? `${letters.slice(0, 25).join("")}…` : nodeName(node);
      const width = 7.2 * text.length;
      const places = [[-width / 2, -24], [-width / 2, 9], [10, -7], [-width - 10, -7], [7, -22], [-width - 7, 8], [7, 8], [-width - 7, -22]];
      const bearings = this.bearings(node);
      const clash = ([dx, dy]) => Math.max(0.3, ...bearings.map((bearing) => Math.cos(bearing - Math.atan2(dy + 7, dx + width / 2))));
      const place = places.sort((a, b) => clash(a) - clash(b)).find(([dx, dy]) => this.claim(x + dx, y + dy, width, 14));
      return place && svg("text", { class: "name", x: x + place[0] + width / 2, y: y + place[1] + 11 }, text);
    });
  }

  /** The directions, in radians, in which a node's links leave it, so that its name can keep clear of them. */
  bearings(node) {
    const [x, y] = this.view.point(network.nodes[node]);
    return network.links.filter(({ source, target }) => source === node || target === node).map(({ source, target }) => {
      const [farX, farY] = this.view.point(network.nodes[source === node ? target : source]);
      return Math.atan2(farY - y, farX - x);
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
