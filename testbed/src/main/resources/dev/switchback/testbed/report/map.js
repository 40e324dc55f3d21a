// The map: its picture, its search, and the details of the router or the link that the reader chose.

const MAX_MATCHES = 8;
let mapsMade = 0;

/**
 * What a page knows of the things on its map:
 *   arcFields: the columns of a table of arcs; link(index) and router(node): more to show of each, as elements.
 */
class NetworkMap {
  constructor(knowledge, key) {
    Object.assign(this, { knowledge, view: new Viewport(), scene: {}, selection: {} });
    const button = (text, label, action) => html("button", { "aria-label": label, click: () => { action(); this.redraw(); } }, text);
    this.picture = svg("svg", { role: "img", "aria-label": "Map of the network" });
    this.surface = fitted(html("div", {
      class: "surface", tabindex: 0, role: "application",
      "aria-label": "Map. The arrow keys pan it, plus and minus zoom it, and 0 shows all of it.",
    }, this.picture), (width) => this.resize(width));
    this.panel = html("div", { class: "inspector", tabindex: -1 });
    this.element = html("div", { class: "map" },
      html("div", { class: "toolbar screen-only" }, this.searchBox(),
        button("+", "Zoom in", () => this.zoomIn()),
        button("−", "Zoom out", () => this.zoomOut()),
        button("All", "Show the whole network", () => this.view.fit(ALL_NODES))),
      html("div", { class: "whole" }, this.surface, legend(key), network.note && note(network.note)), this.panel);
    followPointers(this);
    followKeys(this);
  }

  resize(width) {
    const tallest = (network.nodes.length > 25 ? 560 : 470) - (onPaper ? 110 : 0);
    const height = Math.round(Math.min(tallest, 1.15 * width, Math.max(CROWDED ? 340 : 280, this.view.heightFor(width))));
    this.view.resize(width, height);
    fill(this.picture, { width, height, viewBox: `0 0 ${width} ${height}` }, []);
    this.redraw();
  }

  draw(scene) {
    this.scene = scene;
    this.redraw();
  }

  redraw() {
    if (this.picture.isConnected) refill(this.picture, new Drawing(this.view, this.scene, this.selection).elements());
  }

  /** On a crowded map, moves in on some nodes and their neighbours. Any other map shows them by showing everything. */
  focus(nodes) {
    const around = nodes.length < 3 ? nodes.flatMap((node) => ARCS_OUT[node].map(headOf)) : [];
    this.view.fit(CROWDED && nodes.length + around.length > 1 ? [...nodes, ...around] : ALL_NODES);
  }

  /** Zooms toward what is chosen or has failed, or else toward the router in view that has the most others around it. */
  zoomIn() {
    const { view, scene: { dead = [], cuts = [], worst }, selection: { node, link } } = this;
    const links = [link, ...cuts.map((cut) => cut.link), ...(worst?.links ?? [])].filter((each) => each != null);
    const wanted = [node, ...dead, ...(worst?.nodes ?? []), ...links.flatMap(endsOf)].find((each) => each != null && view.shows(each));
    const centre = [view.width / 2, view.height / 2];
    const points = ALL_NODES.filter((each) => view.shows(each)).map((each) => view.at(each));
    const [, busiest] = points.length
      ? leastBy(points, (point) => sum(points.map((other) => Math.min(view.height / 3, distance(point, other)))))
      : leastBy(ALL_NODES.map((each) => view.at(each)), (point) => distance(point, centre));
    const [x, y] = wanted == null ? busiest : view.at(wanted);
    view.pan(centre[0] - x, centre[1] - y);
    view.zoom(ZOOM_STEP, centre);
  }

  zoomOut() {
    this.view.zoom(1 / ZOOM_STEP, [this.view.width / 2, this.view.height / 2]);
  }

  /** Chooses { node } or { link }, or with neither, nothing. */
  select(selection) {
    const hadFocus = this.panel.contains(document.activeElement);
    this.selection = selection;
    refill(this.panel, inspector(this, selection));
    this.redraw();
    layOut();
    if (hadFocus) (this.panel.firstChild ? this.panel : this.surface).focus({ preventScroll: true });
  }

  /** Chooses a thing and moves the map to it. */
  goTo(selection) {
    this.focus(selection.node != null ? [selection.node] : endsOf(selection.link));
    this.select(selection);
  }

  /** The same, from elsewhere on the page. */
  reveal(selection) {
    this.goTo(selection);
    this.element.scrollIntoView({ block: "nearest" });
  }

  searchBox() {
    const id = `matches-${++mapsMade}`;
    const list = html("ul", { id, role: "listbox", hidden: "" });
    let matches = [];
    let current = 0;
    const show = (found, index = 0) => {
      [matches, current] = [found ?? [], index];
      const option = ({ name }, i) => html("li", {
        id: `${id}-${i}`, role: "option", "aria-selected": i === current, mousedown: (event) => event.preventDefault(), click: () => take(i),
      }, name);
      refill(list, matches.length ? matches.map(option) : html("li", { role: "status" }, "No router or link has that name."));
      list.hidden = !found;
      fill(input, { "aria-expanded": !!found, "aria-activedescendant": matches.length ? `${id}-${current}` : "" }, []);
    };
    const take = (index) => {
      const { name, selection } = matches[index];
      input.value = name;
      show(null);
      this.goTo(selection);
    };
    const keydown = (event) => {
      const step = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key];
      if (!matches.length || (step == null && event.key !== "Enter")) return;
      event.preventDefault();
      if (step == null) take(current);
      else show(matches, (current + step) % matches.length);
    };
    const label = "Find a router or a link";
    const input = html("input", {
      type: "search", role: "combobox", placeholder: label, "aria-label": label, "aria-controls": id, "aria-expanded": false,
      autocomplete: "off", spellcheck: "false", keydown, blur: () => show(null),
      input: () => show(input.value.trim() ? thingsNamed(input.value) : null),
    });
    return html("div", { class: "search" }, input, list);
  }
}

/** The routers and then the links whose names hold every word, an exact name first and then those that begin so. */
function thingsNamed(text) {
  const wanted = plainLetters(text.trim());
  const parts = wanted.split(/[\s:>–→]+/).filter(Boolean);
  const found = (things) => things
    .map((thing) => ({ ...thing, letters: plainLetters(thing.name) }))
    .filter(({ letters }) => parts.every((part) => letters.includes(part)))
    .sort((a, b) => (b.letters === wanted) - (a.letters === wanted) || b.letters.startsWith(wanted) - a.letters.startsWith(wanted));
  return [
    ...found(ALL_NODES.map((node) => ({ name: nodeName(node), selection: { node } }))),
    ...found(ALL_LINKS.map((link) => ({ name: linkName(link), selection: { link } }))),
  ].slice(0, MAX_MATCHES);
}

function inspector(map, { node, link }) {
  if (node == null && link == null) return null;
  const { knowledge } = map;
  const arcs = (list, options) => table([
    { title: "Direction", text: true, value: arcName }, { title: "Capacity", value: capacityOf, show: rate }, ...knowledge.arcFields,
  ], list, options);
  const end = (each) => html("button", { click: () => map.goTo({ node: each }) }, nodeName(each));
  const heading = html("div", { class: "heading" },
    html("h3", {}, node != null ? `Router ${nodeName(node)}` : `Link ${linkName(link)}`),
    html("button", { class: "screen-only", click: () => map.select({}) }, "Close"));
  return node != null
    ? [heading, knowledge.router(node), html("h3", {}, `Its ${count(ARCS_OUT[node].length, "link")}`),
      arcs(ARCS_OUT[node], { page: 6, pick: (arc) => map.goTo({ link: arc >> 1 }) })]
    : [heading, facts([["Delay", ms(network.links[link].delayMs)]]), knowledge.link(link), arcs([2 * link, 2 * link + 1]),
      html("p", { class: "ends screen-only" }, "Its routers: ", endsOf(link).map(end))];
}
