package io.coopsdr.node.run;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Supplier;

/**
 * Rehearses a role until it is fast enough, or until the JIT compiler has nothing more to give.
 * Cold code, and above all cold vector code, is slower than real time, which would lose the first
 * frames.
 */
public final class WarmUp {
  /** The cores' worth of work that all programs together may need, since they may share two. */
  private static final double TARGET_CORES = 0.8;

  private static final int FRAMES_PER_TRIAL = 8;

  /**
   * A faster link has less room to compile on the air: it rehearses a second of stream per 4 MS/s.
   */
  private static final double HZ_PER_STREAM_SECOND = 4e6;

  /** The compiler is done when it was busy for under a tenth of this much rehearsing. */
  private static final long WINDOW_NANOS = 1_000_000_000;

  private WarmUp() {}

  /** Like roles in one process share their code, so the later ones wait for the first. */
  static void rehearse(Role role, Supervision supervision) {
    synchronized (role.getClass()) {
      rehearseSchemes(role, supervision);
    }
  }

  private static void rehearseSchemes(Role role, Supervision supervision) {
    Config config = supervision.config();
    if (config.get(ScheduleKeys.WARM_ALL_SCHEMES)) {
      for (Scheme scheme : Schemes.all()) {
        try {
          rehearse(role, LinkKeys.withScheme(config, scheme), supervision);
        } catch (BadInputException impossibleHere) {
          // The link cannot change to a scheme that refuses its settings.
        }
      }
    }
    rehearse(role, config, supervision);
  }

  private static void rehearse(Role role, Config config, Supervision supervision) {
    Schedule schedule = new Schedule(config);
    rehearse(
        () -> role.rehearsal(config),
        schedule.periodSamples() / schedule.sampleRateHz(),
        role.fewestRehearsals(config),
        supervision);
  }

  /** Repeats work that stands for {@code periodSeconds} of the stream, unless in lockstep. */
  public static void rehearse(
      Supplier<Runnable> work, double periodSeconds, Supervision supervision) {
    rehearse(work, periodSeconds, 0, supervision);
  }

  private static void rehearse(
      Supplier<Runnable> work, double periodSeconds, int fewestFrames, Supervision supervision) {
    Config config = supervision.config();
    double limitSeconds = config.get(ScheduleKeys.WARM_UP);
    if (limitSeconds == 0 || config.get(EmulatorKeys.LOCKSTEP) || supervision.isStopping()) {
      return;
    }
    double targetNanos = 1e9 * periodSeconds * TARGET_CORES / (config.get(LinkKeys.RELAYS) + 2);
    long deadline = System.nanoTime() + Math.round(limitSeconds * 1e9);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Runnable frame = work.get();
    long windowStart = threads.getCurrentThreadCpuTime();
    long compiledBefore = compilerNanos();
    double owedSeconds = config.get(LinkKeys.SAMPLE_RATE) / HZ_PER_STREAM_SECOND;
    int owedFrames = fewestFrames;
    while (System.nanoTime() - deadline < 0 && !supervision.isStopping()) {
      long start = threads.getCurrentThreadCpuTime();
      for (int n = 0; n < FRAMES_PER_TRIAL; n++) {
        frame.run();
      }
      long end = threads.getCurrentThreadCpuTime();
      owedSeconds -= FRAMES_PER_TRIAL * periodSeconds;
      owedFrames -= FRAMES_PER_TRIAL;
      if (owedFrames > 0) {
        continue;
      }
      if (owedSeconds <= 0 && end - start <= FRAMES_PER_TRIAL * targetNanos) {
        return;
      } else if (end - windowStart >= WINDOW_NANOS) {
        if (compilerNanos() - compiledBefore < WINDOW_NANOS / 10) {
          return;
        }
        windowStart = end;
        compiledBefore = compilerNanos();
      }
    }
  }

  private static long compilerNanos() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    boolean known = compiler != null && compiler.isCompilationTimeMonitoringSupported();
    return known ? compiler.getTotalCompilationTime() * 1_000_000 : 0;
  }
}
