package dev.switchback.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A page as headless Chromium leaves it once its scripts have run. */
record Browser(String dom, List<String> console) {
    /** Opens a report, which must draw itself and leave nothing on the console: no error and no refused request. */
    static Browser open(Path page) throws IOException, InterruptedException {
        Browser browser = load(page);
        assertThat(browser.console()).isEmpty();
        assertThat(browser.all("<body data-state=\"(\\w+)\"")).containsExactly("drawn");
        return browser;
    }

    /** Opens a copy in which a script plays the reader. The copy has no policy, which would forbid that script. */
    static Browser drive(Path page, String script) throws IOException, InterruptedException {
        String text = Files.readString(page).replaceFirst("<meta http-equiv[^>]*>", "");
        return open(Files.writeString(page.resolveSibling("driven.html"), text + "<script>" + script + "</script>"));
    }

    static Browser load(Path page) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(page.getParent(), "chromium");
        List<String> words = new ArrayList<>(List.of(
                Needs.program("chromium").toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--window-size=1280,900",
                "--dump-dom"));
        if ("root".equals(System.getProperty("user.name"))) {
            words.add("--no-sandbox");
        }
        words.add(page.toUri().toString());
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(words)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES))
                    .as("Chromium finished")
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(err)).isZero();
        String dom = Files.readString(out);
        return new Browser(
                dom.substring(0, dom.indexOf("<footer>")).replace("&nbsp;", " "),
                Files.readAllLines(err).stream()
                        .filter(line -> line.contains(":CONSOLE"))
                        .toList());
    }

    /** The first group of every match. */
    List<String> all(String regex) {
        return Pattern.compile(regex)
                .matcher(dom)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    String headline() {
        return all("<h1>(.*?)</h1>").get(0);
    }

    /** The labels of the charts in which the library drew both shapes and text. */
    List<String> charts() {
        return all(
                "(?s)class=\"chart\" role=\"img\" aria-label=\"([^\"]*)\"(?:(?!</svg>).)*?<path(?:(?!</svg>).)*?<text");
    }
}
