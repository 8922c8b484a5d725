package io.coopsdr.phy;

/**
 * Whoever decodes the frames that a receiver has found. The receiver still reports them in order
 * and on the caller's thread, and they do not depend on the number of workers.
 */
public interface Workers {
  /** The thread that pushes the samples, with time for every retry. */
  Workers CALLER = Runnable::run;

  /** Runs a job, now or on another thread. */
  void execute(Runnable job);

  /** How many threads decode, with the caller's, which does so when the others are behind. */
  default int count() {
    return 1;
  }

  /** Asked, on any thread, before each further attempt at a frame; a refusal is its end. */
  default boolean mayRetry() {
    return true;
  }
}
