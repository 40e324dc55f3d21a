// Short names for benchmarks, and times in the unit that suits them.

const ALL_RESULTS = [...report.results, ...report.base];
const SIGNIFICANT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const digits = (value) => SIGNIFICANT.format(value);

function time(ns) {
  if (ns == null) return NONE;
  const [scale, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([least]) => ns >= 0.9995 * least) ?? [1, "ns"];
  return `${digits(ns / scale)}\u00a0${unit}`;
}

function compact(value) {
  const [scale, suffix] = [[1e9, "G"], [1e6, "M"], [1e3, "k"]].find(([least]) => value >= least) ?? [1, ""];
  return digits(value / scale) + suffix;
}

const settingsOf = (result) => ({ ...result.params, threads: String(result.threads) });
const isVaried = (result, key) =>
  ALL_RESULTS.some((other) => other.benchmark === result.benchmark && settingsOf(other)[key] !== settingsOf(result)[key]);

/** A parameter that names a file shows only its last part, since a page may be sent on. */
const settingText = ([key, value]) => `${key}=${value.replace(/^.*[/\\]/, "")}`;

/** A benchmark with the parameters that tell it from its fellows, apart from one that a chart's axis shows. */
function shortName(result, without) {
  const varied = Object.entries(settingsOf(result)).filter(([key]) => key !== without && isVaried(result, key));
  return [result.benchmark, ...varied.map(settingText)].join(" ");
}

const RESULT_NAMED = new Map(ALL_RESULTS.map((result) => [result.name, result]));

/** A sentence of the gate's, with short names in place of full ones. */
const shortened = (text) => [...RESULT_NAMED].sort(([a], [b]) => b.length - a.length)
  .reduce((rest, [name, result]) => rest.replaceAll(name, () => shortName(result)), text);

const isReset = (result) => result.benchmark.endsWith(".reset");
const percentileName = (rank) => ({ 50: "median", 100: "maximum" })[rank] ?? `${rank}th percentile`;
