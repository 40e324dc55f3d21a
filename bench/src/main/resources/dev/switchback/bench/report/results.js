// The figures of one run, and where they were measured.

const nameField = { title: "Benchmark", text: true, value: (result) => shortName(result) };
const WHOLE_TABLE = { page: 40, printed: Infinity, search: "Find a benchmark" };

function resultSections() {
  const spreads = report.results.filter(({ samples }) => samples);
  const means = report.results.filter(({ samples }) => !samples);
  const loaded = report.results.filter(({ load }) => "dead_port_frames" in load);
  const rank = (title, key) => ({ title, value: (result) => result.percentilesNs[key], show: time });
  const load = (title, key, show) => ({ title, value: (result) => result.load[key], show });
  return [
    spreads.length > 0 && section("Distributions", "Over all forks together. A dash stands where there are too few events to tell.",
      table([nameField, rank("Median", "50.0"), rank("99th", "99.0"), rank("99.9th", "99.9"), rank("99.99th", "99.99"),
        rank("Maximum", "100.0"), { title: "Events", value: (result) => result.samples }], spreads, WHOLE_TABLE)),
    loaded.length > 0 && section("Frames sent to the dead port", "From when a failure was due until the frames had moved, with the load that was carried meanwhile.",
      table([nameField, load("In the mean failure", "dead_port_frames", digits), load("In the worst", "most_dead_port_frames", (value) => number(value)),
        load("Frames a second", "frames_per_second", compact), load("Route updates a second", "updates_per_second", compact),
        load("Longest wait of a frame", "longest_wait_ns", time)], loaded, WHOLE_TABLE)),
    means.length > 0 && section("Mean times", means.some(isReset) ? "A reset is the part of its benchmark's time that is spent making fresh frames." : null,
      table([nameField, { title: "Time", value: (result) => result.ns, show: time },
        { title: "A second", value: (result) => result.perSecond, show: compact },
        { title: "Allocated", value: (result) => result.bytes, show: (bytes) => `${number(bytes, 2)}\u00a0B` }], means, WHOLE_TABLE)),
  ];
}

function platformSection() {
  const distinct = (values) => [...new Set(values)];
  const fixed = (result) => Object.entries(settingsOf(result)).filter(([key, value]) => value && !isVaried(result, key)).map(settingText);
  return section("Conditions", "Figures from another processor, JDK or set of flags cannot be compared with these.", html("ul", {}, [
    ...distinct(ALL_RESULTS.map(({ platform }) => `Processor: ${platform.cpu ?? "not recorded"}. Java: ${platform.jdk}.`)),
    `Each benchmark ran in ${listed(distinct(ALL_RESULTS.map(({ forks }) => number(forks))))} fresh JVMs.`.replace(/ 1 fresh JVMs/, " one JVM"),
    ...distinct(report.results.map((result) => `${result.benchmark.split(".")[0]}: ${fixed(result).join(", ")}.`)),
  ].map((line) => html("li", {}, line))));
}

function runAnswer() {
  const timed = report.results.filter((result) => !isReset(result));
  const rankOf = (result) => ["99.9", "99.0", "50.0"].find((key) => key in result.percentilesNs);
  const slowest = (results, measure) => results.reduce((a, b) => (measure(b) > measure(a) ? b : a), results[0]);
  const spreads = timed.filter(({ samples }) => samples);
  const packets = timed.filter(({ benchmark, samples }) => !samples && benchmark.endsWith(".forward"));
  const tail = slowest(spreads, (result) => result.percentilesNs[rankOf(result)]);
  const [least, most] = [slowest(packets, ({ perSecond }) => -perSecond), slowest(packets, ({ perSecond }) => perSecond)];
  const speed = least && `${[...new Set([least, most].map(({ perSecond }) => compact(perSecond)))].join(" to ")} packets a second`;
  const latency = tail && `${time(tail.percentilesNs[rankOf(tail)])} at the ${percentileName(Number(rankOf(tail)))}`;
  const tile = (label, key) => key in tail.percentilesNs && [label, time(tail.percentilesNs[key]), `of ${count(tail.samples, "event")}`];
  return answer({
    kind: "benchmark", subject: [count(report.results.length, "benchmark")], tone: "good",
    headline: capital([speed, latency].filter(Boolean).join(", and ") || `${count(timed.length, "benchmark")} measured`),
    detail: tail && `${spreads.length > 1 ? "The longest tail is that of" : "The times are those of"} ${shortName(tail)}.`,
    figures: [
      ...(least ? [[least === most ? "A packet" : "Slowest packet", time(least.ns), shortName(least)], least !== most && ["Fastest packet", time(most.ns), shortName(most)]] : []),
      ...(tail ? [tile("Median", "50.0"), tile("99th percentile", "99.0"), tile("99.9th percentile", "99.9"), tile("Maximum", "100.0")] : []),
    ],
    warnings: [
      ...report.results.map(({ warning }) => warning),
      report.results.some(({ forks }) => forks < 2) && "A single JVM's figure may differ much from the next one's. Use -f 3 or more.",
    ].filter(Boolean),
  });
}
