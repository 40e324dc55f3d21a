package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Router;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The frames that one worker forwards again and again, one for each flow.
 *
 * @param entries the entry that each frame was made for
 */
public record FlowSet(Workload workload, List<Integer> entries, List<byte[]> frames) {
    /** The most frames that {@link #checkedDriver} checks. */
    public static final int MAX_CHECKED_FRAMES = 1 << 16;

    /** Enough of the shortest frames to reach every entry. */
    public static FlowSet draw(Workload workload, long seed) {
        return draw(workload, FlowOrder.covering(workload.entries()), new int[] {UdpFrames.MIN_BYTES}, seed);
    }

    /** So many flows, each with one of these lengths in bytes. */
    public static FlowSet draw(Workload workload, int flows, int[] lengths, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Integer> entries = FlowOrder.draw(flows, workload.entries(), random, entry -> entry);
        return new FlowSet(
                workload,
                entries,
                entries.stream()
                        .map(entry -> workload.frame(entry, lengths[random.nextInt(lengths.length)], random))
                        .toList());
    }

    /**
     * Starts a worker on these frames, and has the workload check how the first of them leave.
     *
     * @throws WorkNotDone if one leaves wrongly
     */
    public WorkerDriver checkedDriver(Router router, int worker, int burstSize) {
        WorkerDriver driver = new WorkerDriver(router, worker, FrameSource.of(frames, burstSize));
        for (int flow = 0; flow < Math.min(frames.size(), MAX_CHECKED_FRAMES); flow += burstSize) {
            Burst burst = driver.forwardBurst();
            for (int i = 0; i < burstSize; i++) {
                int at = (flow + i) % frames.size();
                workload.check(entries.get(at), frames.get(at), burst, i);
            }
        }
        return driver;
    }
}
