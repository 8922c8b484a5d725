package io.coopsdr.lab;

import java.util.ArrayList;
import java.util.List;

/** Runs sweeps in batches of seeded chunks. The counts do not depend on the runner. */
public final class Simulation {
  private static final int MAX_BATCH = 1 << 18;

  /** Hears of a run as it goes, on the thread that started it. */
  public interface Listener {
    /** A point is final. */
    default void onPoint(Point point) {}

    /** A batch has been counted, and the checkpoint is up to date. */
    default void onProgress(double fraction) {}
  }

  private final ChunkRunner runner;
  private final Checkpoint checkpoint;

  /** Runs start from what {@code checkpoint} holds, and add to it. */
  public Simulation(ChunkRunner runner, Checkpoint checkpoint) {
    this.runner = runner;
    this.checkpoint = checkpoint;
  }

  /** Runs the sweeps side by side and returns the points of each. */
  public List<List<Point>> run(List<Sweep> sweeps, Listener listener) {
    List<SweepRun> runs = sweeps.stream().map(sweep -> new SweepRun(sweep, checkpoint)).toList();
    int batchSize = 1;
    while (true) {
      runs.forEach(run -> run.advance(listener::onPoint));
      listener.onProgress(runs.stream().mapToDouble(SweepRun::progress).average().orElse(1));
      if (runs.stream().allMatch(SweepRun::isFinished)) {
        return runs.stream().map(run -> List.copyOf(run.points())).toList();
      }
      long start = System.nanoTime();
      int ran = runBatch(runs, batchSize);
      double pace = (double) runner.batchTime().toNanos() / Math.max(System.nanoTime() - start, 1);
      batchSize = (int) Math.max(1, Math.min(ran * pace, MAX_BATCH));
    }
  }

  /** Takes up to {@code size} chunks that are wanted, then fills idle threads with guesses. */
  private int runBatch(List<SweepRun> runs, int size) {
    List<Chunk> chunks = new ArrayList<>();
    List<SweepRun> owners = new ArrayList<>();
    int parallelism = runner.parallelism();
    for (SweepRun run : runs) {
      while (run.wantsMore() && chunks.size() < Math.max(size, parallelism)) {
        chunks.add(run.issue());
        owners.add(run);
      }
    }
    for (SweepRun run : runs) {
      while (run.canIssue() && chunks.size() % parallelism != 0) {
        chunks.add(run.issue());
        owners.add(run);
      }
    }
    List<Tally> tallies = runner.run(chunks);
    for (int n = 0; n < chunks.size(); n++) {
      owners.get(n).count(tallies.get(n));
    }
    return chunks.size();
  }
}
