// The command line's notation and keys, in the words of a customer who has never seen either.

const TERMS = new Map(Object.entries({
  end_failed: "its own router failed", partitioned: "no path left", unrecovered: "never recovered",
  moved: "moved without loss", unknown: "too few probes to tell",
  link_cut: "on the failed link", link_loss: "on a lossy link", queue_full: "in a full queue", node_down: "at the failed router",
  misdelivered: "sent to the wrong place", punted: "handed to the control plane", no_live_leg: "no working path in the table",
  ttl_expired: "TTL expired", rate_limited: "over a rate limit",
}));
const words = (id) => TERMS.get(id) ?? id.replaceAll("_", " ");

const KEYS = {
  los_delay: "a delay in seeing loss of light of", switchover_base: "a switchover time of",
  switchover_per_group: "a time to rewrite each group of", switchover_per_entry: "a time to rewrite each entry of",
  switchover_per_bucket: "a time to rewrite each bucket of", notice_delay: "a delay in passing on a failure notice of",
  bfd_min_interval: "a shortest BFD interval of", vpn_unguaranteed_scenarios: "the plan",
  "In scenario": "On the failure of", "has no live leg in its group": "has no working path left",
  "has a dead leg and no backup": "has no backup for the failed path",
  "--traffic": "queued traffic",
  " (unprotected_hops)": "", " (link_protected_only)": "", " (risk_exposed_hops)": "",
};

/** Each piece of notation with its words. A router's own name stands for itself, so that nothing inside it is changed. */
const NOTATION = new Map([
  ...Object.entries(KEYS),
  ...ALL_LINKS.flatMap((link) => [2 * link, 2 * link + 1]).flatMap((arc) => {
    const [from, to] = [nodeName(tailOf(arc)), nodeName(headOf(arc))];
    return [[`${from}:${to}`, `link ${from}\u00a0– ${to}`], [`${from}>${to}`, pairName(tailOf(arc), headOf(arc))]];
  }),
  ...ALL_LINKS.filter((link) => circuitOf(network.links[link])).map((link) => [network.links[link].name, `link ${linkName(link)}`]),
  ...network.nodes.flatMap(({ name }) => [[`node=${name}`, `router ${name}`], [name, name]]),
]);

const NOTATION_PATTERN = (() => {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const pieces = [...NOTATION.keys()].sort((a, b) => b.length - a.length).map(literal).join("|");
  const edge = "(?:(?<![\\p{L}\\p{N}])|(?![\\p{L}\\p{N}]))";
  return new RegExp(`${edge}(${pieces})${edge}|\\b(node|risk|link)=|/(oneway|los\\b|member|loss=[\\d.]+%|at=[\\d.]+)| > `, "gu");
})();

function mannerWords(manner) {
  const [name, value] = manner.split("=");
  return {
    oneway: "in one direction", los: "with loss of light", member: "one member of the bundle",
    loss: `losing ${value} of its frames`, at: `${percent(Number(value))} of the way along`,
  }[name];
}

/** A sentence or a name with its notation put into words: "node=Paris" becomes "router Paris". */
function plain(text) {
  const KINDS = { node: "router ", risk: "shared risk ", link: "link " };
  return text.replace(NOTATION_PATTERN, (_, piece, kind, manner) => {
    if (piece) return NOTATION.get(piece);
    if (kind) return KINDS[kind];
    return manner ? ` (${mannerWords(manner)})` : "\u00a0→ ";
  });
}

/** A last clause or sentence that advises the command's user on a flag. */
const ADVICE_ON_FLAGS = /[.;] (?:[^.;]* )?--[a-z][^.;]*\.?$/;

/** A sentence that stands by itself. One that begins with a router's name keeps its spelling. */
function sentence(text) {
  const worded = plain(text).replace(ADVICE_ON_FLAGS, "");
  const begun = network.nodes.some(({ name }) => worded.startsWith(name)) ? worded : capital(worded);
  return /[.!?]$/.test(begun) ? begun : `${begun}.`;
}

const scenarioName = (scenario) => (scenario === "intact" ? "No failure" : capital(plain(scenario)));
const whenFailed = (scenario) => (scenario === "intact" ? "with no failure" : `on the failure of ${plain(scenario)}`);

/** One line of a timeline. */
function eventWords({ event, router, target }) {
  const thing = target.startsWith("path to ") ? `its ${target}` : plain(target);
  return {
    fault: `${capital(thing)} fails`, repair: `${capital(thing)} is repaired`,
    source_down: `${router} sees ${thing} go down, and waits for its hold-off`,
    detected: `${router} detects that ${thing} is down`,
    switched: `${router} moves its traffic off ${thing}`,
    source_up: `${router} sees ${thing} come up, and waits to restore`,
    restored: `${router} takes ${thing} to be up again`,
    reverted: `${router} moves its traffic back to ${thing}`,
    replanned: `${router} computes new tables${thing ? ` without ${thing}` : ""}`,
  }[event] ?? [router, words(event), thing].filter(Boolean).join(" ");
}
