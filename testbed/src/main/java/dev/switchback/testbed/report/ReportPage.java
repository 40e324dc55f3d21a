package dev.switchback.testbed.report;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.switchback.control.internal.json.JsonMappers;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the template, the styles, the scripts, the chart library and a report's data into one page. */
final class ReportPage {
    private static final List<String> STYLES = List.of("page.css", "table.css", "map.css");
    private static final List<String> SCRIPTS = List.of(
            "dom.js",
            "format.js",
            "answer.js",
            "table.js",
            "charts.js",
            "viewport.js",
            "map.js",
            "moment.js",
            "player.js",
            "run.js",
            "sweep.js",
            "compare.js",
            "main.js");
    private static final List<String> NOTICES = List.of("NOTICE", "LICENSE", "licenses/LICENSE-d3");
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private ReportPage() {}

    static String of(Report.Data data) {
        try {
            String folder = libraryFolder();
            String library = read(folder + "dist/echarts.min.js");
            String script = "\"use strict\";\n" + read("", SCRIPTS);
            Map<String, String> slots = Map.of(
                    "hashes",
                    hash(library) + " " + hash(script),
                    "style",
                    read("", STYLES),
                    "licence",
                    (read(folder, NOTICES) + "ZRender, which is part of ECharts:\n\n" + read("zrender-licence.txt"))
                            .replace("&", "&amp;")
                            .replace("<", "&lt;"),
                    "data",
                    json(data),
                    "library",
                    library,
                    "script",
                    script);
            // One pass, so that a name which looks like a slot is not filled in.
            return SLOT.matcher(read("page.html"))
                    .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With no angle bracket left in it, no name can end the element that holds it. */
    private static String json(Report.Data data) throws IOException {
        return JsonMappers.CAMEL_CASE
                .writer()
                .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                .writeValueAsString(data)
                .replace("<", "\\u003c");
    }

    /** The form in which a Content-Security-Policy allows one script. */
    private static String hash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String libraryFolder() throws IOException {
        Properties webJar = new Properties();
        webJar.load(new StringReader(read("/META-INF/maven/org.webjars.npm/echarts/pom.properties")));
        return "/META-INF/resources/webjars/echarts/" + webJar.getProperty("version") + "/";
    }

    private static String read(String folder, List<String> names) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String name : names) {
            text.append(read(folder + name)).append('\n');
        }
        return text.toString();
    }

    /** A browser turns CRLF into LF before it hashes a script. */
    private static String read(String resource) throws IOException {
        // On the module path, a class finds only its own module's resources, while its loader finds ECharts too.
        try (InputStream in = resource.startsWith("/")
                ? ReportPage.class.getClassLoader().getResourceAsStream(resource.substring(1))
                : ReportPage.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IllegalStateException(
                        resource + " is not on the class path; reports need org.webjars.npm:echarts");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        }
    }
}
