package io.coopsdr.node.run;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.Supervision;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Supplier;

/**
 * Rehearses a role until the JIT compiler has made it fast. Cold code, and above all cold vector
 * code, is many times slower than real time, which would lose the first frames.
 */
public final class WarmUp {
  /** The share of a period that a frame may cost, since several nodes may share a core. */
  private static final double TARGET_LOAD = 0.2;

  private static final int FRAMES_PER_TRIAL = 8;

  private WarmUp() {}

  static void rehearse(Role role, Supervision supervision) {
    Schedule schedule = new Schedule(supervision.config());
    rehearse(
        () -> role.rehearsal(supervision.config()),
        schedule.periodSamples() / schedule.sampleRateHz(),
        supervision);
  }

  /** Repeats work that stands for {@code periodSeconds} of the stream, unless in lockstep. */
  public static void rehearse(
      Supplier<Runnable> work, double periodSeconds, Supervision supervision) {
    Config config = supervision.config();
    double limitSeconds = config.get(ScheduleKeys.WARM_UP);
    if (limitSeconds == 0 || config.get(EmulatorKeys.LOCKSTEP)) {
      return;
    }
    double targetNanos = 1e9 * TARGET_LOAD * periodSeconds;
    long deadline = System.nanoTime() + Math.round(limitSeconds * 1e9);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Runnable frame = work.get();
    long costNanos;
    do {
      long start = threads.getCurrentThreadCpuTime();
      for (int n = 0; n < FRAMES_PER_TRIAL; n++) {
        frame.run();
      }
      costNanos = (threads.getCurrentThreadCpuTime() - start) / FRAMES_PER_TRIAL;
    } while (costNanos > targetNanos && System.nanoTime() < deadline && !supervision.isStopping());
  }
}
