package io.coopsdr.spark;

import io.coopsdr.lab.Chunk;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.lab.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs each batch as one Spark job. A chunk's counts depend on the chunk alone, so Spark may repeat
 * a lost task anywhere without changing the result.
 */
final class SparkRunner implements ChunkRunner {
  /** More tasks than cores, so that a slow or lost machine holds up little. */
  private static final int TASKS_PER_CORE = 4;

  private final JavaSparkContext context =
      new JavaSparkContext(
          new SparkConf()
              .setIfMissing("spark.app.name", "coopsdr")
              .setIfMissing("spark.executor.defaultJavaOptions", jitFlags())
              .setIfMissing("spark.log.level", "WARN"));

  /** The launcher's flags that keep the JIT compiler from giving up on long vector kernels. */
  private static String jitFlags() {
    try (InputStream in =
        Objects.requireNonNull(SparkRunner.class.getResourceAsStream("/jvm.options"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(flag -> flag.startsWith("-XX:PerMethod") || flag.startsWith("-XX:FreqInline"))
          .collect(Collectors.joining(" "));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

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
