package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * Runs the sample converters until the JIT compiler has made them fast. Cold, they are many times
 * slower than the radio, which would lose the first seconds of a stream.
 */
final class ConverterRehearsal {
  private static final int DEVICE_SAMPLES = 1 << 14;

  /**
   * For a device sample, both ways. Compiled code takes a third of this, and cold code far more.
   */
  private static final long TARGET_NANOS = 80;

  private static final long LIMIT_NANOS = 10_000_000_000L;

  private ConverterRehearsal() {}

  static void run(SignalPlan plan) {
    IqBuffer burst = new IqBuffer(DEVICE_SAMPLES / plan.factor());
    Upconverter up = new Upconverter(plan);
    Downconverter down = new Downconverter(plan);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long deadline = System.nanoTime() + LIMIT_NANOS;
    long costNanos;
    do {
      long start = threads.getCurrentThreadCpuTime();
      byte[] bytes = up.convert(burst, burst.length());
      down.load(bytes, bytes.length / 2, 0);
      costNanos = threads.getCurrentThreadCpuTime() - start;
    } while (costNanos > TARGET_NANOS * DEVICE_SAMPLES && System.nanoTime() - deadline < 0);
  }
}
