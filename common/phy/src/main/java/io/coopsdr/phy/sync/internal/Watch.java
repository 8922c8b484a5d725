package io.coopsdr.phy.sync.internal;

import static io.coopsdr.phy.sync.internal.Cleaner.EPOCH;

import io.coopsdr.phy.dsp.Correlator;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/**
 * Decides cheaply when a closer look is worth its cost: at a sample far above the level, which may
 * be a click, and at a run of epochs that resemble their own past, which may hold a narrow signal.
 */
final class Watch {
  /** A signal must last this many epochs to be surveyed, which no preamble does. */
  static final int SUSPECT_EPOCHS = 5;

  /** Below this lag the modems' own sub-bands and short echoes correlate. */
  private static final int FIRST_LAG = 4;

  private static final int LAGS = 16;

  /** The period of the short training. */
  private static final int SKIPPED_LAG = 16;

  // Of Σ |r(lag) / r(0)|². Noise gives 0.06, a long echo up to 0.3, a tone with a share ρ 15 ρ².
  private static final double FAINT = 0.2;
  private static final double CLEAR = 0.6;
  private static final double STRONG = 1.5;

  private static final float RISE = 1.5f;
  private static final int ROUTINE_EPOCHS = 16;

  /** Each vain survey doubles the rest up to this, so that a channel's echoes cost little. */
  private static final int MAX_REST_EPOCHS = 512;

  private final Recent recent;
  private final Moments moments = new Moments();
  private final IqBuffer centred = new IqBuffer(EPOCH);
  private final IqBuffer products = new IqBuffer(LAGS);
  private boolean wholeEpochMeasured;
  private float centreI;
  private float centreQ;
  private float level;
  private float earlierLevel;
  private boolean rose;
  private int untilRoutine;
  private int rest;
  private int suspectEpochs;
  private double bar;
  private boolean strong;

  Watch(Recent recent) {
    this.recent = recent;
  }

  void restart() {
    centreI = 0;
    centreQ = 0;
    level = 0;
    earlierLevel = 0;
    wholeEpochMeasured = false;
    untilRoutine = 0;
    endSuspicion(true);
  }

  /** The first of these samples that may be a click, or {@code to} if none is. */
  long firstLoud(long from, long to) {
    IqBuffer x = recent.samples();
    int offset = recent.offset(from), count = (int) (to - from);
    float limit = ClickRemover.CLICK * level;
    moments.measure(x, offset, count, centreI, centreQ);
    wholeEpochMeasured = count == EPOCH;
    for (int n = 0; moments.peak > limit && n < count; n++) {
      float i = x.i()[offset + n] - centreI, q = x.q()[offset + n] - centreQ;
      if (i * i + q * q > limit) {
        return from + n;
      }
    }
    return to;
  }

  /** Takes the DC and the level from the epoch that has just ended. */
  void learn(long end) {
    if (!wholeEpochMeasured) {
      moments.measure(recent.samples(), recent.offset(end - EPOCH), EPOCH, centreI, centreQ);
    }
    float i = moments.sumI / EPOCH, q = moments.sumQ / EPOCH;
    float power = moments.energy / EPOCH;
    learn(centreI + i, centreQ + q, Math.max(power - i * i - q * q, 1e-6f * power));
  }

  /** The same from figures that no click has moved. */
  void learn(float dcI, float dcQ, float power) {
    // A step in mid-epoch is spread over two.
    rose = power > RISE * Math.min(level, earlierLevel);
    earlierLevel = level;
    level = power;
    centreI = dcI;
    centreQ = dcQ;
    wholeEpochMeasured = false;
  }

  float level() {
    return level;
  }

  float dcI() {
    return centreI;
  }

  float dcQ() {
    return centreQ;
  }

  /** Looks at the epoch that has just ended if there is cause to; true if a survey is due. */
  boolean probe(long end) {
    boolean routine = --untilRoutine < 0;
    if (suspectEpochs == 0) {
      if (!routine && !rose) {
        return false;
      }
      bar = routine ? FAINT : CLEAR;
      untilRoutine = routine ? ROUTINE_EPOCHS - 1 : untilRoutine;
    }
    double likeness = likeness(end);
    suspectEpochs = likeness > bar ? suspectEpochs + 1 : 0;
    strong = likeness > STRONG && (strong || rose);
    return suspectEpochs == SUSPECT_EPOCHS;
  }

  /** How many of the latest epochs may hold a narrow signal. */
  int suspectEpochs() {
    return suspectEpochs;
  }

  /** Whether a narrow signal seems to have begun that no frame would survive. */
  boolean isAlarmed() {
    return strong;
  }

  void endSuspicion(boolean confirmed) {
    suspectEpochs = 0;
    strong = false;
    rest = confirmed ? ROUTINE_EPOCHS : Math.min(2 * rest, MAX_REST_EPOCHS);
    untilRoutine = confirmed ? 0 : rest;
  }

  private double likeness(long end) {
    int length = EPOCH - FIRST_LAG - LAGS;
    Samples.addConstant(
        recent.samples(), recent.offset(end - EPOCH), -centreI, -centreQ, centred, 0, EPOCH);
    Correlator.cross(centred, 0, length, centred, FIRST_LAG, LAGS, products, 0);
    products.clear(SKIPPED_LAG - FIRST_LAG, 1);
    double energy = Samples.energy(centred, 0, EPOCH) * length / EPOCH;
    double sum = 0;
    for (int lag = 0; lag < LAGS; lag++) {
      double i = products.i()[lag], q = products.q()[lag];
      sum += i * i + q * q;
    }
    return energy > 0 ? sum / (energy * energy) : 0;
  }
}
