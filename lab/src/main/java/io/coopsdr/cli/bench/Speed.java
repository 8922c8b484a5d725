package io.coopsdr.cli.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/**
 * How fast a workload runs on one core once it is compiled.
 *
 * @param unitsPerCpuSecond in the best of several rounds, as the peers are measured
 * @param bytesPerUnit heap allocated in that round
 */
public record Speed(double unitsPerCpuSecond, double bytesPerUnit) {
  private static final long ROUND_NANOS = 200_000_000;
  private static final int MAX_ROUNDS = 100;

  /** Runs rounds until {@code quietRounds} of them in a row kept the JIT compiler nearly idle. */
  public static Speed measure(Workload workload, int quietRounds) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    Speed best = new Speed(0, 0);
    for (int round = 0, quiet = 0; round < MAX_ROUNDS && quiet < quietRounds; round++) {
      long compiledMillis = compiler.getTotalCompilationTime();
      Speed speed = round(workload);
      // A long compilation is counted only when it ends; until then its vectors are on the heap.
      boolean settled =
          compiler.getTotalCompilationTime() - compiledMillis < 20 && speed.bytesPerUnit < 4;
      quiet = settled ? quiet + 1 : 0;
      best = speed.unitsPerCpuSecond > best.unitsPerCpuSecond ? speed : best;
    }
    workload.check();
    return best;
  }

  private static Speed round(Workload workload) {
    ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long start = thread.getCurrentThreadCpuTime(), bytes = thread.getCurrentThreadAllocatedBytes();
    double units = 0;
    long nanos;
    do {
      workload.work().run();
      units += (double) workload.units();
      nanos = thread.getCurrentThreadCpuTime() - start;
    } while (nanos < ROUND_NANOS);
    return new Speed(
        1e9 * units / nanos, (thread.getCurrentThreadAllocatedBytes() - bytes) / units);
  }
}
