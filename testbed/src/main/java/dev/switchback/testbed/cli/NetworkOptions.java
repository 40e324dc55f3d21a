package dev.switchback.testbed.cli;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.format.NetworkInput;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that name a network, its demands and its risk groups. */
final class NetworkOptions {
    @Parameters(
            index = "0",
            paramLabel = "FILE",
            description =
                    "The network: a CSV or TSV table of links, GraphML, GML, REPETITA, Rocketfuel, node-link JSON,"
                            + " SNDlib, TOTEM or Abilene; plain or gzipped.")
    Path file;

    @Option(
            names = "--demands",
            paramLabel = "FILE",
            description = "The traffic: a table, a matrix, or a series of matrices in a file or a folder."
                    + " Default: the network file's own, or else a gravity model.")
    @Nullable
    Path demands;

    @Option(names = "--risks", paramLabel = "FILE", description = "A table of the links that fail together.")
    @Nullable
    Path risks;

    @Option(
            names = "--load",
            paramLabel = "X",
            converter = Quantities.Ratio.class,
            description = "Scale the demands so that the best routing of the intact network peaks at X, as in 0.6.")
    @Nullable
    Double load;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all that is random. Default: 1.")
    long seed = 1;

    @Spec(Spec.Target.MIXEE)
    CommandLine.Model.CommandSpec command;

    /** Refuses, before any work, an output that cannot be replaced or is one of these files or the others. */
    void checkOutput(@Nullable Path output, Path... others) {
        if (output == null) {
            return;
        }
        AtomicFiles.checkReplaceable(output);
        Stream.concat(Stream.of(file, demands, risks), Stream.of(others))
                .filter(Objects::nonNull)
                .forEach(input -> AtomicFiles.checkSpares(input, output, "Give -o another name"));
    }

    /** Reads the files, and prints their warnings to standard error. */
    NetworkInput read() {
        NetworkFiles files = NetworkFiles.of(file)
                .demands(demands)
                .risks(risks)
                .seed(seed)
                .progress(command.commandLine().getErr()::println);
        NetworkInput input = (load == null ? files : files.load(load)).read();
        input.warnings().forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
        return input;
    }
}
