package dev.switchback.testbed.internal.page;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Joins the template, the styles, the scripts, the chart library and a report's data into one page. */
public final class HtmlPage {
    private static final List<String> STYLES = List.of("page.css", "table.css", "bars.css", "narrow.css", "paper.css");
    private static final List<String> SCRIPTS =
            List.of("dom.js", "format.js", "layout.js", "answer.js", "table.js", "charts.js", "bars.js");
    private static final List<String> NOTICES = List.of("NOTICE", "LICENSE", "licenses/LICENSE-d3");
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private HtmlPage() {}

    /**
     * Refuses, before any long work, a file that cannot be written or that is there already and is no page.
     *
     * @throws InputException if so
     */
    public static void checkReplaceable(Path file) {
        AtomicFiles.checkReplaceable(file);
        if (!String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).matches("(?s).*\\.html?")
                && Files.exists(file)) {
            throw new InputException(file, 0, "would be replaced by the report", "Give a name that ends in .html");
        }
    }

    /**
     * The text of a page.
     *
     * @param owner the class beside which the page's own files lie
     * @param files its own styles and scripts, in order; the last script calls {@code showPage}
     * @param data what the scripts find as {@code report}
     */
    public static String of(Class<?> owner, List<String> files, Object data) {
        try {
            String folder = libraryFolder();
            String library = read(folder + "dist/echarts.min.js");
            String script = "\"use strict\";\n" + read(HtmlPage.class, SCRIPTS, ".js") + read(owner, files, ".js");
            StringBuilder licence = new StringBuilder();
            for (String notice : NOTICES) {
                licence.append(read(folder + notice)).append('\n');
            }
            licence.append("ZRender, which is part of ECharts:\n\n")
                    .append(read(HtmlPage.class, "zrender-licence.txt"));
            Map<String, String> slots = Map.of(
                    "hashes",
                    hash(library) + " " + hash(script),
                    "style",
                    read(HtmlPage.class, STYLES, ".css") + read(owner, files, ".css"),
                    "licence",
                    licence.toString().replace("&", "&amp;").replace("<", "&lt;"),
                    "data",
                    json(data),
                    "library",
                    library,
                    "script",
                    script);
            // One pass, so that a name which looks like a slot is not filled in.
            return SLOT.matcher(read(HtmlPage.class, "page.html"))
                    .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With no angle bracket left in it, no name can end the element that holds it. */
    private static String json(Object data) throws IOException {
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
        webJar.load(new StringReader(read("META-INF/maven/org.webjars.npm/echarts/pom.properties")));
        return "META-INF/resources/webjars/echarts/" + webJar.getProperty("version") + "/";
    }

    private static String read(Class<?> owner, List<String> names, String extension) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String name : names) {
            if (name.endsWith(extension)) {
                text.append(read(owner, name)).append('\n');
            }
        }
        return text.toString();
    }

    private static String read(Class<?> owner, String name) throws IOException {
        return text(owner.getResourceAsStream(name), name + " is not on the class path");
    }

    /** On the module path, a class finds only its own module's resources, while its loader finds ECharts too. */
    private static String read(String libraryFile) throws IOException {
        return text(
                HtmlPage.class.getClassLoader().getResourceAsStream(libraryFile),
                libraryFile + " is not on the class path; reports need org.webjars.npm:echarts");
    }

    /** A browser turns CRLF into LF before it hashes a script. */
    private static String text(@Nullable InputStream resource, String ifMissing) throws IOException {
        if (resource == null) {
            throw new IllegalStateException(ifMissing);
        }
        try (resource) {
            return new String(resource.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        }
    }
}
