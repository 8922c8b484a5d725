package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.BurstLayout.BLOCK;
import static io.coopsdr.phy.air.BurstLayout.HEADER_START;
import static io.coopsdr.phy.air.BurstLayout.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.air.BurstLayout.ROLE_BLOCKS;
import static io.coopsdr.phy.air.BurstLayout.ROLE_START;
import static io.coopsdr.phy.air.SparseTapFit.CANDIDATES;
import static io.coopsdr.phy.air.SparseTapFit.FIRST_CANDIDATE;

import io.coopsdr.phy.air.Canceller.Stretch;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;

/** Measures a burst's offset and taps on its preamble, reads the rest of it, and subtracts it. */
final class PreambleReader {
  /** The offset is read from the phases of stretches this long. */
  private static final int STRETCH = 192;

  private static final int AFTER_OPENING = PREAMBLE_SAMPLES - ROLE_START;
  private static final int HEADER_SAMPLES = PREAMBLE_SAMPLES - HEADER_START;
  private static final int CONSTELLATION_POINTS = 256;

  /** What a tap must explain, in samples' worth of noise; an empty one passes once in 250 times. */
  private static final double THRESHOLD = 5.5;

  /** Other relays' chirps repeat as this one does, so they do not average out like noise. */
  private static final double FIRST_THRESHOLD = 16;

  /** A relay most often plays its own role. */
  private static final double OWN_ROLE_NATS = 4;

  private final Timeline residual;
  private final int roles;
  private final Canceller canceller = new Canceller();
  private final Taps algebra = new Taps();
  private final SparseTapFit fit = new SparseTapFit();
  private final Autocorrelation wholePreamble = new Autocorrelation();
  private final HeaderSpreader spreader = new HeaderSpreader();
  private final HeaderCoder headerCoder = new HeaderCoder();
  private final IqBuffer matched = new IqBuffer(PREAMBLE_SAMPLES);
  private final IqBuffer correlation = new IqBuffer(Burst.TAPS);
  private final IqBuffer sum = new IqBuffer(1);
  private final IqBuffer gains = new IqBuffer(PREAMBLE_SAMPLES / STRETCH);

  /** {@code roles} is how many a relay may choose from, or 0 if each keeps its own. */
  PreambleReader(Timeline residual, int roles) {
    this.residual = residual;
    this.roles = roles;
  }

  /** Measures a burst that has just been found, and subtracts its opening. */
  void acquire(Burst burst) {
    if (burst.truth == null) {
      burst.taps.i()[Burst.CENTRE] = 1;
      estimate(
          burst, burst.training().openingCorrelation, burst.faint ? THRESHOLD : FIRST_THRESHOLD);
    } else {
      burst.truth.writeTaps(burst, PREAMBLE_SAMPLES / 2.0, 0);
    }
    algebra.describe(burst);
    canceller.add(burst, known(burst), burst.taps, 0, -1, residual);
  }

  /** Reads the role, and the header's soft bits. */
  void listen(Burst burst) {
    readRole(burst);
    canceller.matchedFilter(burst, HEADER_START, HEADER_SAMPLES, residual, matched);
    double noise = noiseUnder(burst, HEADER_START, HEADER_SAMPLES);
    spreader.despread(burst.training(), matched, noise, burst.header);
    headerCoder.align(burst.header);
  }

  /** Writes a relay's whole preamble into a burst. */
  void writePreamble(Burst burst, Header header) {
    burst.training().writeOpeningAndRole(burst.role, burst.preamble, 0);
    spreader.spread(
        burst.training(), headerCoder.encode(header.pack()), burst.preamble, HEADER_START);
  }

  /** Subtracts the role and header blocks, now that they are known. */
  void complete(Burst burst, Header header) {
    writePreamble(burst, header);
    burst.knownSamples = PREAMBLE_SAMPLES;
    Stretch rest = new Stretch(burst.preamble, ROLE_START, AFTER_OPENING, ROLE_START);
    canceller.add(burst, rest, burst.taps, 0, -1, residual);
  }

  /** Measures again on the whole preamble, with whatever else has been subtracted since. */
  void refine(Burst burst) {
    if (burst.truth == null) {
      canceller.add(burst, known(burst), burst.taps, 0, 1, residual);
      readRole(burst);
      burst.training().writeOpeningAndRole(burst.role, burst.preamble, 0);
      wholePreamble.measure(burst.preamble, 0, PREAMBLE_SAMPLES);
      estimate(burst, wholePreamble, THRESHOLD);
      algebra.describe(burst);
      canceller.add(burst, known(burst), burst.taps, 0, -1, residual);
    }
  }

  /** The header's symbols plus the noise that is left on them after combining the bursts. */
  IqBuffer constellation(Header header, List<Burst> bursts) {
    IqBuffer points =
        HeaderSpreader.symbols(headerCoder.encode(header.pack()), CONSTELLATION_POINTS);
    double power = bursts.stream().mapToDouble(burst -> burst.power).sum();
    for (Burst burst : bursts) {
      canceller.matchedFilter(burst, HEADER_START, HEADER_SAMPLES, residual, matched);
      spreader.addTones(burst.training(), matched, 1 / power, points);
    }
    return points;
  }

  /**
   * How far a whole preamble stands out of the stream at the burst's offset, on its best two paths:
   * the sum of two squared correlations, each with mean 1 on noise.
   */
  double evidence(Burst burst, Header header) {
    writePreamble(burst, header);
    Stretch whole = new Stretch(burst.preamble, 0, PREAMBLE_SAMPLES, 0);
    canceller.correlate(burst, whole, FIRST_CANDIDATE, CANDIDATES, residual, correlation, 0);
    double first = 0, second = 0;
    for (int tap = FIRST_CANDIDATE; tap < FIRST_CANDIDATE + CANDIDATES; tap++) {
      double height = Samples.energy(correlation, tap, 1);
      second = Math.max(second, Math.min(first, height));
      first = Math.max(first, height);
    }
    double noise = residual.power(burst.origin + Burst.CENTRE, PREAMBLE_SAMPLES);
    return (first + second) / (PREAMBLE_SAMPLES * Math.max(noise, Float.MIN_NORMAL));
  }

  private void readRole(Burst burst) {
    if (roles > 1) {
      int length = ROLE_BLOCKS * BLOCK;
      canceller.matchedFilter(burst, ROLE_START, length, residual, matched);
      double noise = noiseUnder(burst, ROLE_START, AFTER_OPENING);
      double best = Double.NEGATIVE_INFINITY;
      for (int role = 0; role < roles; role++) {
        Samples.dot(matched, 0, burst.training().roles, role * length, length, gains, 0);
        double nats = 2 * gains.i()[0] / noise + (role == burst.relayId - 1 ? OWN_ROLE_NATS : 0);
        if (nats > best) {
          best = nats;
          burst.role = role;
        }
      }
    }
  }

  /** What else is in a stretch that still holds the burst. */
  private double noiseUnder(Burst burst, int position, int length) {
    double total = residual.power(burst.start() + position, length);
    return Math.max(total - burst.power, 0.1 * Math.max(total, burst.power));
  }

  private void estimate(Burst burst, Autocorrelation autocorrelation, double threshold) {
    int length = burst.knownSamples;
    burst.cfoCyclesPerSample += burst.faint ? 0 : cfoError(burst);
    canceller.correlate(burst, known(burst), FIRST_CANDIDATE, CANDIDATES, residual, correlation, 0);
    double power = residual.power(burst.origin + Burst.CENTRE, length);
    fit.solve(autocorrelation, correlation, length, power, threshold, burst.taps);
  }

  /** The slope of the phase that the present taps leave along the known samples. */
  private double cfoError(Burst burst) {
    int count = burst.knownSamples / STRETCH;
    canceller.matchedFilter(burst, 0, burst.knownSamples, residual, matched);
    for (int k = 0; k < count; k++) {
      Samples.dot(matched, k * STRETCH, burst.preamble, k * STRETCH, STRETCH, gains, k);
    }
    // The turn between neighbours cannot wrap; the fit to all of them then makes it precise.
    Samples.dot(gains, 1, gains, 0, count - 1, sum, 0);
    double coarse = Math.atan2(sum.q()[0], sum.i()[0]) / (2 * Math.PI);
    Mixer.rotate(gains, 0, count, -coarse, 0);
    Samples.mean(gains, 0, count, sum, 0);
    double meanI = sum.i()[0], meanQ = sum.q()[0];
    double moment = 0, spread = 0;
    for (int k = 0; k < count; k++) {
      double i = gains.i()[k], q = gains.q()[k], time = k - (count - 1) / 2.0;
      moment += time * Math.atan2(q * meanI - i * meanQ, i * meanI + q * meanQ);
      spread += time * time;
    }
    return (coarse + moment / spread / (2 * Math.PI)) / STRETCH;
  }

  private static Stretch known(Burst burst) {
    return new Stretch(burst.preamble, 0, burst.knownSamples, 0);
  }
}
