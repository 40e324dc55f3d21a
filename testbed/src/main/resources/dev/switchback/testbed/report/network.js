// The network's routers, links and their directions (arcs), which the data gives by number.

const network = report.network;

const nodeName = (node) => network.nodes[node].name;
const linkOf = (arc) => network.links[arc >> 1];
const tailOf = (arc) => (arc % 2 ? linkOf(arc).target : linkOf(arc).source);
const headOf = (arc) => tailOf(arc ^ 1);
const endsOf = (link) => [tailOf(2 * link), headOf(2 * link)];
const capacityOf = (arc) => linkOf(arc).capacitiesBps[arc % 2];
const pairName = (source, target) => `${nodeName(source)}\u00a0→ ${nodeName(target)}`;

/** What tells a link from those with the same ends. */
const circuitOf = ({ name }) => (name.startsWith("link=") ? ` (${name.slice("link=".length)})` : "");
const linkName = (link) => endsOf(link).map(nodeName).join("\u00a0– ") + circuitOf(network.links[link]);
const arcName = (arc) => pairName(tailOf(arc), headOf(arc)) + circuitOf(linkOf(arc));

const ALL_NODES = network.nodes.map((_, node) => node);
const ALL_LINKS = network.links.map((_, link) => link);
const ARCS_OUT = network.nodes.map(() => []);
ALL_LINKS.flatMap((link) => [2 * link, 2 * link + 1]).forEach((arc) => ARCS_OUT[tailOf(arc)].push(arc));
