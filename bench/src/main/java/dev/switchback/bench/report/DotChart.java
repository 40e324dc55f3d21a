package dev.switchback.bench.report;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** An SVG chart of times: a row for each subject, a marker for each series, on a logarithmic axis. */
final class DotChart {
    /** From Okabe and Ito's palette. The series differ in shape too. */
    private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#000000");

    private static final List<String> SHAPES =
            List.of("m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", "m-4-4h8v8h-8z", "m0-5l5 9h-10z", "m0-5l5 5-5 5-5-5z");
    private static final int WIDTH = 820;
    private static final int LEFT = 310;
    private static final int RIGHT = WIDTH - 40;
    private static final int TOP = 70;
    private static final int ROW = 24;

    private final String title;
    private final List<String> series;
    private final Map<String, Map<Integer, Double>> rows = new LinkedHashMap<>();
    private final StringBuilder svg = new StringBuilder();
    private int firstDecade;
    private int lastDecade;

    /** Of up to four series. */
    DotChart(String title, String... series) {
        this.title = title;
        this.series = List.of(series);
    }

    /** Gives a subject its time in a series. */
    void add(String subject, int seriesIndex, double ns) {
        rows.computeIfAbsent(subject, unused -> new TreeMap<>()).put(seriesIndex, ns);
    }

    String draw() {
        DoubleSummaryStatistics logs = rows.values().stream()
                .flatMap(row -> row.values().stream())
                .mapToDouble(Math::log10)
                .summaryStatistics();
        firstDecade = (int) Math.floor(logs.getMin());
        lastDecade = (int) Math.floor(logs.getMax()) + 1;
        int bottom = TOP + ROW * rows.size();
        svg.setLength(0);
        element(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='13'>",
                WIDTH, bottom + 30);
        element("<title>%s</title><rect width='100%%' height='100%%' fill='white'/>", escaped(title));
        element("<text x='12' y='24' font-size='15' font-weight='bold'>%s</text>", escaped(title));
        for (int i = 0; i < series.size(); i++) {
            marker(i, LEFT + 125 * i, 46);
            text(LEFT + 125 * i + 10, 50, "start", series.get(i));
        }
        drawAxis(bottom);
        int y = TOP + ROW / 2;
        for (Map.Entry<String, Map<Integer, Double>> row : rows.entrySet()) {
            drawRow(row.getKey(), row.getValue(), y);
            y += ROW;
        }
        return svg + "</svg>\n";
    }

    private void drawAxis(int bottom) {
        for (int decade = firstDecade; decade <= lastDecade; decade++) {
            double ns = Math.pow(10, decade);
            for (int step = 1; step < (decade == lastDecade ? 2 : 10); step++) {
                element("<path d='M%d %dV%d' stroke='%s'/>", x(step * ns), TOP, bottom, step == 1 ? "#aaa" : "#eee");
            }
            text(x(ns), bottom + 18, "middle", FigureFormat.time(ns));
        }
    }

    private void drawRow(String subject, Map<Integer, Double> times, int y) {
        text(LEFT - 14, y + 4, "end", subject);
        element(
                "<path d='M%d %dH%d' stroke='#888'/>",
                x(Collections.min(times.values())), y, x(Collections.max(times.values())));
        times.forEach((index, ns) -> marker(index, x(ns), y));
    }

    private int x(double ns) {
        return LEFT + (int) Math.round((Math.log10(ns) - firstDecade) * (RIGHT - LEFT) / (lastDecade - firstDecade));
    }

    private void marker(int index, int x, int y) {
        element("<path d='M%d %d%s' fill='%s'/>", x, y, SHAPES.get(index), COLOURS.get(index));
    }

    private void text(int x, int y, String anchor, String text) {
        element("<text x='%d' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, escaped(text));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void element(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}
