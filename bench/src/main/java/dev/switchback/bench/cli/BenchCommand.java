package dev.switchback.bench.cli;

import dev.switchback.testbed.cli.Subcommand;
import java.util.ServiceLoader;

/** A command that {@link BenchMain} finds through {@link ServiceLoader}. */
public interface BenchCommand extends Subcommand {}
