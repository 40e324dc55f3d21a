// How a mouse, fingers and the keyboard move a map.

const PAN_STEP_PX = 60;
const ZOOM_STEP = 1.6;
const TAP_PX = 5;

/** Dragging pans, two fingers or Ctrl and the wheel zoom, and a tap chooses what lies under it. */
function followPointers(map) {
  const { surface, view } = map;
  const pointers = new Map();
  let travelled = 0;
  const place = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const move = (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now = place(event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, now);
    travelled += distance(now, before);
    if (other) view.zoom(distance(now, other) / Math.max(1, distance(before, other)), other);
    else view.pan(now[0] - before[0], now[1] - before[1]);
    map.redraw();
  };
  fill(surface, {
    pointerdown: (event) => {
      if (event.button !== 0) return;
      travelled = pointers.size ? Infinity : 0;
      pointers.set(event.pointerId, place(event));
      surface.setPointerCapture(event.pointerId);
    },
    pointermove: move,
    pointerup: (event) => pointers.delete(event.pointerId) && travelled < TAP_PX && map.select(thingAt(view, place(event))),
    pointercancel: (event) => pointers.delete(event.pointerId),
    wheel: (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      view.zoom(Math.exp(-event.deltaY / 300), place(event));
      map.redraw();
    },
  }, []);
}

function followKeys(map) {
  const pan = (dx, dy) => () => map.view.pan(dx * PAN_STEP_PX, dy * PAN_STEP_PX);
  const actions = {
    ArrowLeft: pan(1, 0), ArrowRight: pan(-1, 0), ArrowUp: pan(0, 1), ArrowDown: pan(0, -1),
    "+": () => map.zoomIn(), "=": () => map.zoomIn(), "-": () => map.zoomOut(), 0: () => map.view.fit(ALL_NODES),
    Escape: () => map.select({}),
  };
  map.surface.addEventListener("keydown", (event) => {
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
    map.redraw();
  });
}

const distance = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);
const leastBy = (things, measure) => things.map((thing) => [measure(thing), thing]).reduce((a, b) => (b[0] < a[0] ? b : a), [Infinity]);

/** The router near a point of the picture, or else the link, as a selection. */
function thingAt(view, point) {
  const [nodeGap, node] = leastBy(ALL_NODES, (each) => distance(view.at(each), point));
  if (nodeGap < 12) return { node };
  const [linkGap, link] = leastBy(ALL_LINKS, (each) => {
    const [[x1, y1], [x2, y2]] = endsOf(each).map((end) => view.at(end));
    const { along, length } = view.curve(2 * each);
    const share = ((point[0] - x1) * (x2 - x1) + (point[1] - y1) * (y2 - y1)) / length ** 2;
    return distance(along(Math.min(1, Math.max(0, share))), point);
  });
  return linkGap < 10 ? { link } : {};
}
