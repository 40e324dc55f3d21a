package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.config.ConfigEditor;
import dev.switchback.router.internal.live.RouterFile;
import dev.switchback.testbed.replay.LockStepRouter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Drives one router in lock step, over standard input and output. */
@AutoService(Subcommand.class)
@Command(
        name = "serve",
        description = "Drive one router in lock step, one JSON object a line on standard input and output.",
        footer = {
            "%nRequests:",
            "  {\"op\": \"frame\", \"port\": \"eth0\", \"hex\": \"0200...\"}",
            "  {\"op\": \"fail\", \"target\": \"eth1\"}, and likewise repair",
            "  {\"op\": \"advance\", \"ns\": 1000000}",
            "  {\"op\": \"edit\", \"line\": \"ip route del default\"}",
            "  {\"op\": \"counters\"}",
            "%nExamples:",
            "  switchback serve --config router.conf --device chip.json < requests.jsonl"
        })
public final class ServeCommand implements Subcommand {
    @Option(names = "--config", required = true, paramLabel = "FILE", description = EngineOptions.CONFIG)
    Path config;

    @Mixin
    EngineOptions options;

    @Mixin
    Output output;

    @Override
    public Integer call() throws IOException {
        try (LockStepRouter router = start()) {
            output.serverIsReady();
            router.serve(System.in, output.command.commandLine().getOut());
        }
        return DONE;
    }

    private LockStepRouter start() {
        if (options.node != null || RouterFile.isPlan(config, false)) {
            RouterFile file = options.read(config, List.of());
            return new LockStepRouter(file.configuration(), options.settings(file.network(), file.node()));
        }
        ConfigEditor editor = ConfigEditor.read(config, options.maxPush());
        editor.configuration().warnings().forEach(warning -> output.note("warning: " + warning));
        return new LockStepRouter(editor, options.settings(null, 0));
    }
}
