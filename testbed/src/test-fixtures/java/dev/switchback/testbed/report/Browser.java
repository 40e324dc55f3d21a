package dev.switchback.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One tab of a headless Chromium, driven as a reader would drive it, through the DevTools protocol on a pipe. */
public final class Browser implements AutoCloseable {
    public static final int DESK_PX = 1280;
    public static final int PHONE_PX = 390;

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Map<String, Integer> KEY_CODES =
            Map.of("Enter", 13, " ", 32, "Tab", 9, "ArrowLeft", 37, "ArrowRight", 39, "ArrowDown", 40);

    /** The text that a reader sees and that lies off the screen, is cut by its box, or is too small to read. */
    private static final String ILLEGIBLE = """
            const faults = [];
            const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
            for (let text; (text = texts.nextNode()); ) {
              const element = text.parentElement;
              const range = document.createRange();
              range.selectNode(text);
              const box = range.getBoundingClientRect();
              if (!text.data.trim() || !box.width || element.closest("option, title")) continue;
              const frame = (element.closest("svg, .table, section, header") ?? document.body).getBoundingClientRect();
              if (box.left < frame.left - 1 || box.right > Math.min(frame.right, WIDTH) + 1) faults.push(`cut: ${text.data}`);
              if (box.height < 10) faults.push(`tiny: ${text.data}`);
              for (const word of text.data.matchAll(/\\p{L}{2,16}/gu)) {
                range.setStart(text, word.index);
                range.setEnd(text, word.index + word[0].length);
                if (!element.closest("code") && range.getClientRects().length > 1) faults.push(`broken: ${word[0]}`);
              }
            }
            if (document.documentElement.scrollWidth > WIDTH) faults.push("the page scrolls sideways");
            return faults;
            """;

    private final Process process;
    private final List<String> console = new ArrayList<>();
    private String session = "";
    private int lastId;
    private int widthPx;
    private boolean loaded;

    /** Starts Chromium, which keeps its profile in the folder. */
    public Browser(Path folder) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                "sh",
                "-c",
                "exec \"$@\" 3<&0 4>&1 >/dev/null </dev/null",
                "sh",
                Needs.program("chromium").toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--remote-debugging-pipe",
                "--user-data-dir=" + folder.resolve("profile")));
        if ("root".equals(System.getProperty("user.name"))) {
            words.add("--no-sandbox");
        }
        ProcessBuilder builder = new ProcessBuilder(words)
                .redirectError(folder.resolve("chromium.log").toFile());
        builder.environment().put("TMPDIR", folder.toString());
        process = builder.start();
        // A browser that hangs ends the test, by closing the pipe.
        CompletableFuture.delayedExecutor(10, TimeUnit.MINUTES).execute(this::kill);
        String tab = call("Target.createTarget", Map.of("url", "about:blank"))
                .get("targetId")
                .asText();
        session = call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
                .get("sessionId")
                .asText();
        List.of("Page.enable", "Runtime.enable", "Log.enable").forEach(method -> call(method, Map.of()));
        call("Emulation.setFocusEmulationEnabled", Map.of("enabled", true));
    }

    /** Opens a report, which must draw itself and leave nothing on the console: no error and no refused request. */
    public Browser open(Path page, int screenPx) {
        load(page, screenPx);
        assertThat(console).isEmpty();
        assertThat(run("return document.body.dataset.state").asText()).isEqualTo("drawn");
        return this;
    }

    /** Opens any page on a screen of this width. A narrow one is a phone's, with touch. */
    public void load(Path page, int screenPx) {
        widthPx = screenPx;
        boolean phone = screenPx <= PHONE_PX;
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", screenPx, "height", 850, "deviceScaleFactor", 1, "mobile", phone));
        call("Emulation.setTouchEmulationEnabled", Map.of("enabled", phone));
        console.clear();
        loaded = false;
        call("Page.navigate", Map.of("url", page.toUri().toString()));
        while (!loaded) {
            receive();
        }
    }

    /** What the page has logged or thrown since it was opened. */
    public List<String> console() {
        run("return 0");
        return console;
    }

    /** Runs the body of an async function in the page, where {@code all(selector)} and {@code one(selector)} find elements. */
    public JsonNode run(String body) {
        String helpers = "const all = (css) => [...document.querySelectorAll(css)], one = (css) => all(css)[0];";
        JsonNode answer = call(
                "Runtime.evaluate",
                Map.of(
                        "expression",
                        "(async () => {" + helpers + body + "})()",
                        "awaitPromise",
                        true,
                        "returnByValue",
                        true));
        assertThat(answer.has("exceptionDetails")).as("%s", answer).isFalse();
        return answer.at("/result/value");
    }

    /** The visible text of each element that a selector finds, with plain spaces. */
    public List<String> texts(String selector) {
        return strings(run("return all(`" + selector + "`).map((each) => each.innerText ?? each.textContent)"));
    }

    /** The text of the first such element. */
    public String text(String selector) {
        return texts(selector).get(0);
    }

    /** Each piece of text that cannot be read as it is laid out now. */
    public List<String> illegible() {
        return strings(run(ILLEGIBLE.replace("WIDTH", String.valueOf(widthPx))));
    }

    /** Gives an element the keyboard's focus. */
    public Browser focus(String selector) {
        run("one(`" + selector + "`).focus()");
        return this;
    }

    /** Presses keys, by the names that a script sees. */
    public Browser press(String... keys) {
        for (String key : keys) {
            String text = key.equals("Enter") ? "\r" : key.length() == 1 ? key : "";
            for (String type : List.of("keyDown", "keyUp")) {
                call(
                        "Input.dispatchKeyEvent",
                        Map.of(
                                "type",
                                type,
                                "key",
                                key,
                                "text",
                                type.equals("keyDown") ? text : "",
                                "windowsVirtualKeyCode",
                                KEY_CODES.getOrDefault(key, 0)));
            }
        }
        return this;
    }

    /** Types into the element that has the focus. */
    public Browser type(String text) {
        call("Input.insertText", Map.of("text", text));
        return this;
    }

    /** Drags a finger from the middle of an element, in ten steps. */
    public void swipe(String selector, int dx, int dy) {
        JsonNode box = run("const it = one(`" + selector + "`); it.scrollIntoView({ block: 'center' });"
                + "return it.getBoundingClientRect().toJSON()");
        for (int step = 0; step <= 10; step++) {
            double x = box.get("x").asDouble() + box.get("width").asDouble() / 2 + dx * step / 10.0;
            double y = box.get("y").asDouble() + box.get("height").asDouble() / 2 + dy * step / 10.0;
            call(
                    "Input.dispatchTouchEvent",
                    Map.of(
                            "type",
                            step == 0 ? "touchStart" : "touchMove",
                            "touchPoints",
                            List.of(Map.of("x", x, "y", y))));
        }
        call("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
    }

    /** Prints the page as it asks to be printed, and returns the PDF. */
    public byte[] print() {
        return Base64.getDecoder()
                .decode(call("Page.printToPDF", Map.of("preferCSSPageSize", true))
                        .get("data")
                        .asText());
    }

    private static List<String> strings(JsonNode array) {
        List<String> strings = new ArrayList<>();
        array.forEach(each -> strings.add(each.asText().replace('\u00a0', ' ')));
        return strings;
    }

    private JsonNode call(String method, Map<String, Object> params) {
        Map<String, Object> request = new HashMap<>(Map.of("id", ++lastId, "method", method, "params", params));
        if (!session.isEmpty()) {
            request.put("sessionId", session);
        }
        try {
            process.getOutputStream().write(JSON.writeValueAsBytes(request));
            process.getOutputStream().write(0);
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        JsonNode message;
        do {
            message = receive();
        } while (message.path("id").asInt() != lastId);
        assertThat(message.has("error")).as("%s: %s", method, message).isFalse();
        return message.get("result");
    }

    private JsonNode receive() {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            for (int next; (next = process.getInputStream().read()) != 0; bytes.write(next)) {
                if (next < 0) {
                    throw new IOException("Chromium has ended");
                }
            }
            JsonNode message = JSON.readTree(bytes.toByteArray());
            String event = message.path("method").asText();
            loaded |= event.equals("Page.loadEventFired");
            if (List.of("Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded")
                    .contains(event)) {
                console.add(message.get("params").toString());
            }
            return message;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    @Override
    public void close() {
        List<ProcessHandle> helpers = process.descendants().toList();
        kill();
        process.onExit().join();
        // They must have stopped writing to the profile before its folder is removed.
        helpers.forEach(helper ->
                helper.onExit().completeOnTimeout(helper, 1, TimeUnit.SECONDS).join());
    }
}
