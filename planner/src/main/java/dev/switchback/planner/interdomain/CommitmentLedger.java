package dev.switchback.planner.interdomain;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.ProcessLock;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The file of what an offering network has committed, so that a restart promises nothing twice. One process holds it. */
final class CommitmentLedger implements AutoCloseable {
    private static final int VERSION = 1;
    private static final int MAX_MIB = 64;

    private final Path file;
    private final ProcessLock lock;

    /** Bandwidth on each of some links, by their ids, in both directions. */
    record Commitment(String id, double capacityBps, List<String> links) {
        Commitment {
            Objects.requireNonNull(id);
            links = List.copyOf(links);
        }
    }

    record Contents(int version, List<Commitment> commitments) {
        Contents {
            commitments = List.copyOf(commitments);
        }
    }

    CommitmentLedger(Path file) {
        this.file = file;
        try {
            lock = ProcessLock.take(Path.of(file + ".lock"))
                    .orElseThrow(
                            () -> new InputException(file, 0, "is in use by another server", "Stop that one first"));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** The commitments, each on links of this network. */
    List<Commitment> read(Network network) {
        List<Commitment> commitments = parse();
        Set<String> known = network.links().stream().map(Link::id).collect(Collectors.toSet());
        Set<String> ids = new HashSet<>();
        for (Commitment commitment : commitments) {
            String subject = "the commitment " + Spelling.quote(commitment.id());
            if (!ids.add(commitment.id())
                    || !(commitment.capacityBps() > 0 && Double.isFinite(commitment.capacityBps()))) {
                throw new InputException(
                        file, 0, subject + " is there twice, or has no capacity_bps above 0", "Mend or remove it");
            }
            if (!known.containsAll(commitment.links())) {
                throw new InputException(
                        file,
                        0,
                        subject + " is on a link that the network lacks",
                        "Give the network that the ledger was kept for, or remove the commitment");
            }
        }
        return commitments;
    }

    private List<Commitment> parse() {
        if (!Files.exists(file)) {
            return List.of();
        }
        try {
            JsonNode tree = JsonMappers.STRICT.readTree(TextFiles.read(file, MAX_MIB));
            if (tree.path("version").asInt() != VERSION) {
                throw new InputException(
                        file,
                        0,
                        "is a ledger of version " + tree.path("version").asInt() + ", and this build reads version "
                                + VERSION,
                        "Use the Switchback that wrote it");
            }
            return JsonMappers.STRICT.treeToValue(tree, Contents.class).commitments();
        } catch (JsonProcessingException e) {
            throw new InputException(
                    file,
                    e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                    "is not a ledger: " + e.getOriginalMessage(),
                    "Restore it from a backup");
        }
    }

    void write(List<Commitment> commitments) {
        AtomicFiles.write(
                file,
                out -> JsonMappers.STRICT
                        .writerWithDefaultPrettyPrinter()
                        .writeValue(out, new Contents(VERSION, commitments)));
    }

    @Override
    public void close() {
        lock.close();
    }
}
