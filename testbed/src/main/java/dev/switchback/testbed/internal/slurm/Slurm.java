package dev.switchback.testbed.internal.slurm;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A job array whose tasks each run one shard. Sites choose a partition or an account by the SBATCH_ variables. */
public final class Slurm {
    private static final int MAX_TASKS = 100_000;

    /** And a millisecond more for each scenario, since each look reads every row. */
    private static final long POLL_MS = 500;

    private final Path sweepFolder;
    private final Path folder;
    private final int tasks;
    private final List<String> command;

    /** {@code command} has the words of a {@code sweep} command into that folder, without {@code --shard}. */
    public Slurm(Path sweepFolder, int tasks, List<String> command) {
        if (tasks < 1 || tasks > MAX_TASKS) {
            throw new InputException("a job array cannot have " + tasks + " tasks", "Give 1 to " + MAX_TASKS);
        }
        this.sweepFolder = sweepFolder;
        folder = sweepFolder.toAbsolutePath().resolve("slurm");
        this.tasks = tasks;
        this.command = command;
    }

    /**
     * The directives hold nothing of the user's, and the tasks redirect their own output, since Slurm reads percent signs
     * in a file's name. The first command ends the directives, so no name can add one.
     */
    private String script() {
        return String.join(
                "\n",
                "#!/bin/sh",
                "#SBATCH --job-name=switchback-sweep",
                "#SBATCH --array=0-" + (tasks - 1),
                "#SBATCH --output=/dev/null",
                "set -eu",
                "exec >" + Shell.word(folder.toString()) + "/\"task-$SLURM_ARRAY_TASK_ID.log\" 2>&1",
                "cd " + Shell.word(Path.of("").toAbsolutePath().toString()),
                "exec " + Shell.line(command) + " --shard \"$SLURM_ARRAY_TASK_ID/" + tasks + "\"",
                "");
    }

    /**
     * Submits the array unless the work is done already, and waits. If tasks fail, the result is not complete.
     *
     * @param sweep the one that the command runs
     */
    public SweepResult run(Sweep sweep, Budget progress) {
        // With no time to start a scenario, a sweep only claims its folder and merges what is there.
        sweep.budget(new Budget(0, line -> {}));
        SweepResult before = sweep.run(sweepFolder);
        if (before.complete()) {
            return before;
        }
        runUntil(
                () -> {
                    SweepResult soFar = SweepResult.read(sweepFolder);
                    progress.progress("Scenarios", soFar.done(), soFar.scenarios());
                    return soFar.complete();
                },
                POLL_MS + before.scenarios());
        return sweep.run(sweepFolder);
    }

    private void runUntil(BooleanSupplier done, long pollMs) {
        Path script = folder.resolve("job.sh");
        Path log = folder.resolve("sbatch.log");
        AtomicFiles.write(script, script());
        Process sbatch = submit(script, log);
        try {
            // sbatch --wait looks ever more rarely, so the folder shows the end sooner.
            boolean ended = false;
            while (!ended && !done.getAsBoolean()) {
                ended = sbatch.waitFor(pollMs, TimeUnit.MILLISECONDS);
            }
            String said = TextFiles.read(log, 1).strip();
            if (ended && sbatch.exitValue() != 0 && said.lines().noneMatch(line -> line.matches("\\d+(;.*)?"))) {
                throw new InputException(
                        "sbatch refused the job: " + said.replaceAll("\\s+", " "),
                        "Check the cluster, or submit " + script + " yourself and then run this again");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the wait for Slurm was interrupted; the job array goes on");
        } finally {
            sbatch.destroy();
        }
    }

    private static Process submit(Path script, Path log) {
        try {
            return new ProcessBuilder("sbatch", "--parsable", "--wait", script.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException e) {
            throw new InputException(
                    "sbatch cannot be run here",
                    "Submit " + script + " on a Slurm cluster that shares this folder, or leave out --slurm");
        }
    }
}
