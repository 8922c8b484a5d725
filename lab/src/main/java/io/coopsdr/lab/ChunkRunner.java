package io.coopsdr.lab;

import java.time.Duration;
import java.util.List;

/** Where chunks run: on this machine's threads, or on a cluster. */
public interface ChunkRunner extends AutoCloseable {
  /** Runs a batch of chunks and returns their counts in the same order. */
  List<Tally> run(List<Chunk> chunks);

  /** How many chunks run at once. */
  int parallelism();

  /** How long a batch should last for the cost of starting it not to matter. */
  Duration batchTime();

  @Override
  void close();
}
