package io.coopsdr.cli.bench;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/**
 * How fast a workload runs on one core once it is compiled.
 *
 * @param unitsPerCpuSecond of the working thread, in the best of several rounds
 * @param bytesPerUnit heap allocated in that round
 * @param unitsPerProcessCpuSecond of all threads, the compiler's and the collector's included, over
 *     all the rounds after the warm-up
 * @param warmUpCpuSeconds what the process spent on the whole run beyond that rate
 */
public record Speed(
    double unitsPerCpuSecond,
    double bytesPerUnit,
    double unitsPerProcessCpuSecond,
    double warmUpCpuSeconds) {
  private static final long ROUND_NANOS = 200_000_000;
  private static final int MAX_ROUNDS = 100;
  private static final int MAX_BYTES_PER_UNIT = 10;

  /** The working thread's figures alone. */
  public Speed(double unitsPerCpuSecond, double bytesPerUnit) {
    this(unitsPerCpuSecond, bytesPerUnit, Double.NaN, Double.NaN);
  }

  /** Whole runs of the work, and what they cost. */
  private record Round(double units, double seconds, double processSeconds, double bytes) {
    static final Round NONE = new Round(0, 0, 0, 0);

    Round plus(Round other) {
      return new Round(
          units + other.units,
          seconds + other.seconds,
          processSeconds + other.processSeconds,
          bytes + other.bytes);
    }
  }

  /** Runs rounds until {@code quietRounds} of them in a row kept the JIT compiler nearly idle. */
  public static Speed measure(Workload workload, int quietRounds) {
    return measure(workload, quietRounds, MAX_ROUNDS);
  }

  /**
   * The same, but it waits for the compiler only so many rounds once the vectors are off the heap.
   */
  public static Speed measure(Workload workload, int quietRounds, int patienceRounds) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    Round best = Round.NONE, all = Round.NONE, latest = Round.NONE;
    for (int count = 0, quiet = 0, waited = 0;
        count < MAX_ROUNDS && quiet < quietRounds && waited < patienceRounds;
        count++) {
      long compiledMillis = compiler.getTotalCompilationTime();
      Round round = round(workload);
      // A long compilation is counted only when it ends; until then its vectors are on the heap.
      boolean unboxed = round.bytes < MAX_BYTES_PER_UNIT * round.units;
      waited += unboxed ? 1 : 0;
      boolean settled =
          compiler.getTotalCompilationTime() - compiledMillis < 100 * round.seconds && unboxed;
      latest = settled && quiet > 0 ? latest.plus(round) : round;
      quiet = settled ? quiet + (int) (1e9 * round.seconds / ROUND_NANOS) : 0;
      best = round.units * best.seconds >= best.units * round.seconds ? round : best;
      all = all.plus(round);
    }
    workload.check();
    double processRate = latest.units / latest.processSeconds;
    return new Speed(
        best.units / best.seconds,
        best.bytes / best.units,
        processRate,
        Math.max(all.processSeconds - all.units / processRate, 0));
  }

  /**
   * The median ratio of two warm workloads' rates, over rounds taken in turns. It holds even on a
   * machine whose speed changes from second to second.
   */
  public static double ratioInTurns(Workload one, Workload other, int turns) {
    double[] ratios = new double[turns];
    for (int turn = 0; turn < turns; turn++) {
      Round first = round(one), second = round(other);
      ratios[turn] = first.units / first.seconds / (second.units / second.seconds);
    }
    Arrays.sort(ratios);
    return ratios[turns / 2];
  }

  private static Round round(Workload workload) {
    ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long processStart = system.getProcessCpuTime();
    long start = thread.getCurrentThreadCpuTime(), bytes = thread.getCurrentThreadAllocatedBytes();
    double units = 0;
    long nanos;
    do {
      workload.work().run();
      units += (double) workload.units();
      nanos = thread.getCurrentThreadCpuTime() - start;
    } while (nanos < ROUND_NANOS);
    return new Round(
        units,
        nanos / 1e9,
        (system.getProcessCpuTime() - processStart) / 1e9,
        (double) (thread.getCurrentThreadAllocatedBytes() - bytes));
  }
}
