package dev.switchback.testbed.cli;

import picocli.CommandLine.Option;

/** The {@code --seed} option of a command that reads a plan. */
final class SeedOption {
    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The seed of the flows' ports and of all phases. Default: 1.")
    long value = 1;
}
