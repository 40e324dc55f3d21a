package dev.switchback.bench.runner;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Passes on what JMH prints, less the frames of stack traces: the caller reports a failure once, in its own way. */
final class JmhLog extends OutputStream {
    private final PrintWriter log;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    JmhLog(PrintWriter log) {
        this.log = log;
    }

    @Override
    public void write(int next) {
        line.write(next);
        if (next == '\n') {
            String text = line.toString(StandardCharsets.UTF_8);
            line.reset();
            if (!text.startsWith("\tat ") && !text.startsWith("\t... ")) {
                log.print(text);
                log.flush();
            }
        }
    }
}
