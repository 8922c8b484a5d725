package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Polynomials.TERMS;
import static io.coopsdr.phy.wifi.TermFilter.AGILITIES;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * Predicts the next symbol's channel. Filters from slow to quick run side by side, and each term
 * takes the one that has lately missed it least, or zero. So neither the Doppler shift nor the
 * delay spread has to be known.
 */
final class ChannelPredictor {
  private static final int FILTERS = AGILITIES.length;
  private static final float MEMORY = 0.96f;

  /** Until the misses say otherwise, a term turns by 0.1 rad a symbol: 400 Hz at 2 MS/s. */
  private static final double FIRST_AGILITY = 5e-4;

  private final TermFilter[] filters = new TermFilter[FILTERS];

  /** By filter and term, in units of the noise. The last row is for predicting zero. */
  private final float[][] misses = new float[FILTERS + 1][SIZE];

  private final IqBuffer terms = new IqBuffer(SIZE);
  private final IqBuffer scratch = new IqBuffer(SIZE);

  ChannelPredictor() {
    Arrays.setAll(filters, n -> new TermFilter());
  }

  /** Starts from the training's channel, whose values have this variance. */
  void start(IqBuffer channel, double noise) {
    Polynomials.analyse(channel, terms);
    for (int n = 0; n < FILTERS; n++) {
      filters[n].start(AGILITIES[n]);
      filters[n].step(terms, noise, scratch);
    }
    for (int term = 0; term < TERMS; term++) {
      double power = (power(term - 1) + power(term) + power(term + 1)) / 3;
      double ideal = Math.max(FIRST_AGILITY * power, AGILITIES[0]);
      for (int n = 0; n < FILTERS; n++) {
        misses[n][term] = (float) (0.3 * Math.abs(Math.log(AGILITIES[n] / ideal)));
      }
      misses[FILTERS][term] = (float) (power / noise - 1);
    }
  }

  void predict(IqBuffer channel) {
    for (int term = 0; term < TERMS; term++) {
      int best = FILTERS;
      for (int n = 0; n < FILTERS; n++) {
        best = misses[n][term] < misses[best][term] ? n : best;
      }
      terms.i()[term] = best == FILTERS ? 0 : filters[best].value().i()[term];
      terms.q()[term] = best == FILTERS ? 0 : filters[best].value().q()[term];
    }
    Polynomials.synthesise(terms, channel);
  }

  /** Learns from a symbol that has been decided. */
  void update(TrackedSymbol symbol) {
    symbol.observeChannel(scratch);
    Polynomials.analyse(scratch, terms);
    for (int n = 0; n < FILTERS; n++) {
      filters[n].step(terms, symbol.level, scratch);
      addMiss(scratch, 1 / symbol.level, misses[n]);
    }
    addMiss(terms, 1 / symbol.level, misses[FILTERS]);
  }

  private float power(int term) {
    int at = Math.abs(term);
    return terms.i()[at] * terms.i()[at] + terms.q()[at] * terms.q()[at];
  }

  private static void addMiss(IqBuffer miss, float weight, float[] sums) {
    float[] i = miss.i(), q = miss.q();
    for (int term = 0; term < TERMS; term++) {
      sums[term] = MEMORY * sums[term] + weight * (i[term] * i[term] + q[term] * q[term]);
    }
  }
}
