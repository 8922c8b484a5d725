package io.coopsdr.spark;

import io.coopsdr.lab.Chunk;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.lab.Tally;
import java.time.Duration;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs each batch as one Spark job. A chunk's counts depend on the chunk alone, so Spark may repeat
 * a lost task anywhere without changing the result.
 */
final class SparkRunner implements ChunkRunner {
  /** More tasks than cores, so that a slow or lost machine holds up little. */
  private static final int TASKS_PER_CORE = 4;

  /** As in the launcher: they keep the JIT compiler from giving up on long vector kernels. */
  private static final String JIT_FLAGS =
      "-XX:PerMethodTrapLimit=100000 -XX:PerMethodRecompilationCutoff=-1";

  private final JavaSparkContext context =
      new JavaSparkContext(
          new SparkConf()
              .setIfMissing("spark.app.name", "coopsdr")
              .setIfMissing("spark.executor.defaultJavaOptions", JIT_FLAGS)
              .setIfMissing("spark.log.level", "WARN"));

  @Override
  public List<Tally> run(List<Chunk> chunks) {
    int tasks = Math.min(chunks.size(), TASKS_PER_CORE * parallelism());
    return context.parallelize(chunks, tasks).map(Chunk::run).collect();
  }

  /** The cores of the executors that are alive now. */
  @Override
  public int parallelism() {
    return context.defaultParallelism();
  }

  @Override
  public Duration batchTime() {
    return Duration.ofSeconds(10);
  }

  @Override
  public void close() {
    context.close();
  }
}
