package io.coopsdr.cli.bench;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * A repeatable piece of work, with the means to tell that it was done right.
 *
 * @param units the samples, bits or vectors in one run of {@code work}
 * @param isRight whether the runs so far gave the right output
 * @param payloadBitsPerUnit what a modem sent or delivered, once it is checked; NaN for other work
 */
public record Workload(
    long units, Runnable work, BooleanSupplier isRight, DoubleSupplier payloadBitsPerUnit) {
  /** Work that carries no payload. */
  public Workload(long units, Runnable work, BooleanSupplier isRight) {
    this(units, work, isRight, () -> Double.NaN);
  }

  /** Throws if the output is wrong, which makes any timing worthless. */
  public void check() {
    if (!isRight.getAsBoolean()) {
      throw new IllegalStateException("a benchmark gave the wrong output, so its time is void");
    }
  }
}
