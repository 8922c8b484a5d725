package io.coopsdr.lab;

import io.coopsdr.phy.BadInputException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs chunks on threads of this process. */
public final class LocalRunner implements ChunkRunner {
  /** The most threads. */
  public static final int MAX_THREADS = 1024;

  private final int threads;
  private final ExecutorService pool;

  /** A runner with 1 to {@link #MAX_THREADS} threads. */
  public LocalRunner(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInputException("--threads is " + threads + "; use 1 to " + MAX_THREADS);
    }
    this.threads = threads;
    pool = Executors.newFixedThreadPool(threads);
  }

  @Override
  public List<Tally> run(List<Chunk> chunks) {
    List<CompletableFuture<Tally>> running =
        chunks.stream().map(chunk -> CompletableFuture.supplyAsync(chunk::run, pool)).toList();
    try {
      return running.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw new IllegalStateException(
            "out of memory; use fewer --threads, or a larger heap with JAVA_OPTS=-Xmx8g", e);
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public int parallelism() {
    return threads;
  }

  @Override
  public Duration batchTime() {
    return Duration.ofMillis(600);
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
