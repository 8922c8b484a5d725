package io.coopsdr.radio.hackrf;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A stream's count of samples, from the firmware, checked against the host's clock. The firmware
 * acknowledges a start or a stop first and carries it out later, so the counts are the previous
 * stream's until the core is seen in the mode that was asked for.
 */
final class SampleCounter {
  private static final long ANSWER_NANOS = 2_000_000_000L;
  private static final long RETRY_NANOS = 200_000;

  /** A reading tells the time if it came back this quickly, or nearly as quickly as any. */
  private static final double PROMPT_SECONDS = 0.001;

  /** No start takes this long. */
  private static final double SETTLED_SECONDS = 0.5;

  /** The clocks may differ by this much, plus a share that is above any crystal's and NTP's. */
  private static final double SLACK_SECONDS = 0.001;

  private static final double SLACK_SHARE = 0.001;

  /** Beyond this the count is useless for any purpose. */
  private static final double GROSS_SECONDS = 1;

  /** How long one reading serves as the base of the comparison. */
  private static final double BASE_SECONDS = 2;

  /** So many disagreements, each within {@link #FORGET_SECONDS} of the last, are no accident. */
  private static final int PERSISTENT = 3;

  private static final double FORGET_SECONDS = 10;

  /**
   * How far the stream has come. All is zero until it has begun.
   *
   * @param samples converted so far; they stand still during a shortfall
   * @param prompt whether {@code nanos} is good enough to set a clock by
   * @param interrupted whether a shortfall reached into the time since the last reading
   * @param dry whether a transmitter has sent all that it was given
   * @param timedOut whether the underrun limit has ended the stream
   */
  record Progress(
      long nanos,
      long roundTripNanos,
      long samples,
      int shortfalls,
      boolean prompt,
      boolean interrupted,
      boolean dry,
      boolean timedOut) {}

  private final Unit unit;
  private final SignalPlan plan;
  private final DeviceClock clock;
  private boolean sending;
  private boolean begun;
  private long askedNanos;
  private long sampledBytes;
  private int shortfalls;
  private boolean standing;
  private @Nullable Progress base;
  private long quickestNanos = Long.MAX_VALUE / 2;
  private int disagreements;
  private long disagreedNanos;
  private String disagreement = "";

  SampleCounter(Unit unit, SignalPlan plan) {
    this.unit = unit;
    this.plan = plan;
    clock = new DeviceClock(plan);
  }

  /** Call just before a start, when the core is idle or was last going the other way. */
  void restart(boolean toSend) {
    sending = toSend;
    begun = false;
    askedNanos = System.nanoTime();
    sampledBytes = 0;
    shortfalls = 0;
    standing = false;
    base = null;
  }

  Progress read() throws IOException {
    CoreState core = CoreState.read(unit);
    quickestNanos = Math.min(quickestNanos, core.roundTripNanos());
    begun |= sending ? core.isSending() : core.isReceiving();
    begun |= sending && core.hasTimedOut() && core.nanos() - askedNanos > nanos(SETTLED_SECONDS);
    if (!begun) {
      return new Progress(core.nanos(), core.roundTripNanos(), 0, 0, false, false, false, false);
    }
    int freshBytes = core.sampledBytes() - (int) sampledBytes;
    sampledBytes += freshBytes;
    // A shortfall is counted as it begins, and is known to be over only once the count moves again.
    boolean interrupted = standing || core.shortfalls() != shortfalls;
    standing = core.shortfalls() != shortfalls || (standing && freshBytes == 0);
    shortfalls = core.shortfalls();
    Progress progress =
        new Progress(
            core.nanos(),
            core.roundTripNanos(),
            sampledBytes / 2,
            shortfalls,
            core.roundTripNanos() < Math.max(nanos(PROMPT_SECONDS), 2 * quickestNanos),
            interrupted,
            sending && sampledBytes > 0 && core.isDry(),
            core.hasTimedOut());
    compareWithHost(progress);
    return progress;
  }

  private void compareWithHost(Progress now) throws IOException {
    Progress from = base;
    long hostNanos = now.nanos() - (from == null ? askedNanos : from.nanos());
    long countedNanos = clock.nanos(now.samples() - (from == null ? 0 : from.samples()));
    // A stream begins late and a shortfall holds it up, so across those it may only be behind.
    long expectedNanos =
        from == null || now.interrupted()
            ? Math.max(0, Math.min(countedNanos, hostNanos))
            : hostNanos;
    long errorNanos =
        Math.abs(countedNanos - expectedNanos)
            - (now.roundTripNanos() + (from == null ? 0 : from.roundTripNanos())) / 2;
    boolean disagrees = errorNanos > nanos(SLACK_SECONDS) + SLACK_SHARE * hostNanos;
    if (disagrees) {
      disagree(countedNanos, hostNanos, errorNanos > nanos(GROSS_SECONDS));
    }
    if (now.samples() > 0
        && (from == null
            || disagrees
            || now.interrupted()
            || hostNanos > nanos(BASE_SECONDS)
            || (now.prompt() && !from.prompt()))) {
      base = now;
    }
  }

  private void disagree(long countedNanos, long hostNanos, boolean gross) throws IOException {
    disagreement =
        String.format(
            Locale.ROOT,
            "has a clock that disagrees with this computer's: it counted %.1f ms of samples in %.1f"
                + " ms. Check that CLKIN has 10 MHz or nothing, and that the computer keeps time",
            countedNanos / 1e6,
            hostNanos / 1e6);
    if (gross) {
      throw unit.failure(disagreement);
    }
    long now = System.nanoTime();
    if (disagreements == 0 || now - disagreedNanos > nanos(FORGET_SECONDS)) {
      disagreements = 0;
      LoggerFactory.getLogger(SampleCounter.class).warn(unit.failure(disagreement).getMessage());
    }
    disagreements++;
    disagreedNanos = now;
  }

  /** Fails if the clocks keep disagreeing; for a caller that times its bursts by the host's. */
  void requireAgreement() throws IOException {
    if (disagreements >= PERSISTENT) {
      throw unit.failure(disagreement);
    }
  }

  /** Waits until the start has been carried out; an armed transmitter then still has no samples. */
  void awaitBegun() throws IOException {
    if (!begun) {
      await(progress -> begun, "never started its stream");
    }
  }

  /** Waits until the stop has been carried out. */
  void awaitIdle() throws IOException {
    for (Patience patience = new Patience(ANSWER_NANOS); !CoreState.read(unit).isIdle(); ) {
      pause(patience, "never stopped its stream");
    }
  }

  /** The first reading that is as wanted; or else the error {@code problem}. */
  Progress await(Predicate<Progress> wanted, String problem) throws IOException {
    Patience patience = new Patience(ANSWER_NANOS);
    for (Progress progress = read(); ; progress = read()) {
      if (wanted.test(progress)) {
        return progress;
      }
      pause(patience, problem);
    }
  }

  private void pause(Patience patience, String problem) throws IOException {
    if (patience.isExhausted()) {
      throw unit.failure(problem + "; check its USB cable, and plug it in again");
    }
    LockSupport.parkNanos(RETRY_NANOS);
  }

  private long nanos(double seconds) {
    return clock.nanos(plan.deviceSamples(seconds));
  }
}
