package io.coopsdr.node.internal;

import io.coopsdr.phy.Workers;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Threads that decode a receiver's frames. They end by themselves when no more come. */
public final class WorkerThreads implements Workers {
  public static final int MAX_COUNT = 16;

  /** The search, which one thread does, cannot feed more. */
  private static final int MAX_USUAL_COUNT = 4;

  private static final long IDLE_SECONDS = 2;

  private final int count;
  private final Executor executor;
  private final BooleanSupplier mayRetry;

  /** The receiver's own thread counts as one. */
  public WorkerThreads(int count, BooleanSupplier mayRetry) {
    this.count = count;
    this.mayRetry = mayRetry;
    executor = count == 1 ? Runnable::run : newPool(count - 1);
  }

  public static int usualCount() {
    return Math.min(Runtime.getRuntime().availableProcessors(), MAX_USUAL_COUNT);
  }

  /** The same rule for retries, without the threads. */
  Workers onCaller() {
    return new WorkerThreads(1, mayRetry);
  }

  private static Executor newPool(int count) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            count,
            count,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            job -> {
              Thread thread = new Thread(job, "decoder");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  @Override
  public void execute(Runnable job) {
    executor.execute(job);
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public boolean mayRetry() {
    return mayRetry.getAsBoolean();
  }
}
