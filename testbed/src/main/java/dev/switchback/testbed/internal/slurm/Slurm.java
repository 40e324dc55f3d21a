package dev.switchback.testbed.internal.slurm;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A job array whose tasks each run one shard. Sites choose a partition or an account by the SBATCH_ variables. */
public final class Slurm {
    private static final int MAX_TASKS = 100_000;
    private static final long POLL_MS = 500;

    /** Each question to squeue costs the cluster's controller, so the folder is looked at this often in between. */
    private static final int POLLS_PER_QUESTION = 20;

    private static final Pattern JOB_ID = Pattern.compile("(?m)^(\\d+)(;.*)?\\n");

    private final Path sweepFolder;
    private final Path folder;
    private final Path script;
    private final Path log;
    private final int wantedTasks;
    private final OptionalInt jobs;
    private final List<String> command;

    /**
     * Describes an array.
     *
     * @param jobs the scenarios that each task runs at once, for which it asks as many CPUs; by default one for each CPU
     *     that it is given
     * @param command the words of a {@code sweep} command into that folder, without {@code --shard} and {@code --jobs}
     */
    public Slurm(Path sweepFolder, int tasks, OptionalInt jobs, List<String> command) {
        if (tasks < 1 || tasks > MAX_TASKS) {
            throw new InputException("a job array cannot have " + tasks + " tasks", "Give 1 to " + MAX_TASKS);
        }
        this.sweepFolder = sweepFolder;
        folder = sweepFolder.toAbsolutePath().resolve("slurm");
        script = folder.resolve("job.sh");
        log = folder.resolve("sbatch.log");
        wantedTasks = tasks;
        this.jobs = jobs;
        this.command = command;
    }

    /**
     * Submits the array, unless the work is done or an earlier array is still at it, and waits. If tasks fail, the result
     * is not complete.
     *
     * @param sweep the one that the command runs
     */
    public SweepResult run(Sweep sweep, Budget progress) {
        // With no time to start a scenario, a sweep only claims its folder and merges what is there.
        sweep.budget(new Budget(0, progress.listener()));
        SweepResult before = sweep.run(sweepFolder);
        if (before.complete()) {
            return before;
        }
        BooleanSupplier done = () -> isDone(before.scenarios(), progress);
        try {
            Optional<String> earlier = queuedJob();
            if (earlier.isPresent()) {
                progress.listener()
                        .accept("Slurm job " + earlier.get() + " is still at work on this folder; waiting for it.");
                await(earlier.get(), done);
            } else {
                AtomicFiles.write(script, script(tasks(before.scenarios(), progress.listener())));
                submitAndAwait(done, progress.listener());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the wait for Slurm was interrupted; the job array goes on");
        }
        return sweep.run(sweepFolder);
    }

    /**
     * The directives hold nothing of the user's, and the first command ends them, so no name can add one. Their name for
     * the log serves a script that is submitted by hand; {@link #submit} gives the whole path.
     */
    private String script(int tasks) {
        return String.join(
                "\n",
                "#!/bin/sh",
                "#SBATCH --job-name=" + SlurmCommands.JOB_NAME,
                "#SBATCH --array=0-" + (tasks - 1),
                "#SBATCH --cpus-per-task=" + jobs.orElse(1),
                "#SBATCH --output=task-%a.log",
                "#SBATCH --open-mode=append",
                "set -eu",
                "exec >>" + Shell.word(folder.toString()) + "/\"task-$SLURM_ARRAY_TASK_ID.log\" 2>&1",
                "cd " + Shell.word(Path.of("").toAbsolutePath().toString()),
                "exec " + Shell.line(command) + " --jobs "
                        + (jobs.isPresent() ? Integer.toString(jobs.getAsInt()) : "\"${SLURM_CPUS_ON_NODE:-1}\"")
                        + " --shard \"$SLURM_ARRAY_TASK_ID/" + tasks + "\"",
                "");
    }

    private int tasks(int scenarios, Consumer<String> notes) throws InterruptedException {
        int useful = Math.min(wantedTasks, scenarios);
        int tasks = Math.min(useful, SlurmCommands.maxArraySize());
        if (tasks < wantedTasks) {
            notes.accept("The array has " + tasks + " tasks, "
                    + (tasks < useful ? "which is the cluster's MaxArraySize." : "one for each scenario."));
        }
        return tasks;
    }

    /** Counting the files is cheap, so the rows are read and checked only once all seem to be there. */
    private boolean isDone(int scenarios, Budget progress) {
        String[] rows = sweepFolder.resolve("rows").toFile().list((unused, name) -> name.matches("\\d+\\.json"));
        int count = rows == null ? 0 : rows.length;
        progress.progress("Scenarios", Math.min(count, scenarios), scenarios);
        return count >= scenarios && SweepResult.read(sweepFolder).complete();
    }

    /** The array that was last submitted for this folder, if it has not ended. */
    private Optional<String> queuedJob() throws InterruptedException {
        Optional<String> id = jobId();
        boolean queued = id.isPresent()
                && SlurmCommands.isQueued(id.get())
                        .orElseThrow(() -> new InputException(
                                "squeue cannot say whether job " + id.get() + " is still running",
                                "Check the cluster, or delete " + log + " to submit another array"));
        return queued ? id : Optional.empty();
    }

    private Optional<String> jobId() {
        Matcher id = JOB_ID.matcher(Files.exists(log) ? TextFiles.read(log, 1) : "");
        return id.find() ? Optional.of(id.group(1)) : Optional.empty();
    }

    private static void await(String jobId, BooleanSupplier done) throws InterruptedException {
        for (int poll = 1; !done.getAsBoolean(); poll++) {
            if (poll % POLLS_PER_QUESTION == 0 && !SlurmCommands.isQueued(jobId).orElse(true)) {
                return;
            }
            Thread.sleep(POLL_MS);
        }
    }

    private void submitAndAwait(BooleanSupplier done, Consumer<String> notes) throws InterruptedException {
        Process sbatch = submit();
        try {
            // sbatch --wait looks ever more rarely, so the folder shows the end sooner.
            boolean ended = false;
            Optional<String> id = Optional.empty();
            while (!ended && !done.getAsBoolean()) {
                ended = sbatch.waitFor(POLL_MS, TimeUnit.MILLISECONDS);
                if (id.isEmpty()) {
                    id = jobId();
                    id.ifPresent(job -> notes.accept("Submitted Slurm job " + job + ". Its logs are in " + folder
                            + ", and 'scancel " + job + "' stops it."));
                }
            }
            if (ended && sbatch.exitValue() != 0 && id.isEmpty()) {
                throw new InputException(
                        "sbatch refused the job: "
                                + TextFiles.read(log, 1).strip().replaceAll("\\s+", " "),
                        "Check the cluster, or submit " + script + " yourself and then run this again");
            }
        } finally {
            sbatch.destroy();
        }
    }

    private Process submit() {
        // Slurm reads percent signs in a log's path, and has no way to write a backslash there.
        String logs = folder.toString().contains("\\")
                ? "/dev/null"
                : folder.toString().replace("%", "%%") + "/task-%a.log";
        try {
            return new ProcessBuilder("sbatch", "--parsable", "--wait", "--output=" + logs, script.toString())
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
