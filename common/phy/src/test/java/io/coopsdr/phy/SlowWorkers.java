package io.coopsdr.phy;

import java.util.concurrent.locks.LockSupport;

/** A thread for each job, of which every third starts late, so that they end out of order. */
public final class SlowWorkers implements Workers {
  private int jobs;

  @Override
  public void execute(Runnable job) {
    long delayNanos = jobs++ % 3 == 0 ? 5_000_000 : 0;
    new Thread(
            () -> {
              LockSupport.parkNanos(delayNanos);
              job.run();
            })
        .start();
  }

  @Override
  public int count() {
    return 3;
  }

  public int jobs() {
    return jobs;
  }
}
