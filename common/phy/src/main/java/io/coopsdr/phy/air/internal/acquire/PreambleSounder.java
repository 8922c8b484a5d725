package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.acquire.SparseTapFit.CANDIDATES;
import static io.coopsdr.phy.air.internal.acquire.SparseTapFit.FIRST_CANDIDATE;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.air.internal.acquire.ChirpSearch.Peak;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds bursts by their chirps and signatures, and fits an offset and taps to their preambles. */
public class PreambleSounder implements Sounder {
  /** Noise reaches this 3 times in a million. */
  private static final float THRESHOLD = 20;

  /** Beside a burst there are few places to try, and another relay is likely. */
  private static final float COMPANION_THRESHOLD = 13;

  private static final int COMPANION_WINDOWS = 4;

  /** Noise reaches this at some two of the taps about once in 1000 times. */
  private static final double FAINT_THRESHOLD = 22;

  /** What another relay leaves repeats with its pilots, so it can stand this far above noise. */
  private static final double PILOT_RATIO = 4;

  /** What a tap must explain, in samples' worth of noise; an empty one passes once in 250 times. */
  private static final double TAP_THRESHOLD = 5.5;

  /** Other relays' chirps repeat as this one does, so they do not average out like noise. */
  private static final double FIRST_TAP_THRESHOLD = 16;

  /** The offset is read from the phases of stretches this long. */
  private static final int STRETCH = 192;

  private final int relays;
  private final ChirpSearch search;
  private final SignatureCheck signatures;
  private final List<Peak> peaks = new ArrayList<>();
  private final SparseTapFit fit = new SparseTapFit();
  private final List<PreambleCorrelation> preambles;
  private final IqBuffer matched = new IqBuffer(PREAMBLE_SAMPLES);
  private final IqBuffer correlation = new IqBuffer(Taps.TAPS);
  private final double[] heights = new double[16];
  private final IqBuffer sum = new IqBuffer(1);
  private final IqBuffer gains = new IqBuffer(PREAMBLE_SAMPLES / STRETCH);

  private @Nullable JointSearch joint;

  protected PreambleSounder(int relays) {
    this.relays = relays;
    search = new ChirpSearch(relays);
    signatures = new SignatureCheck(relays);
    preambles = Stream.generate(PreambleCorrelation::new).limit(relays).toList();
  }

  @Override
  public void search(Residual residual, long position, Finds finds) {
    look(residual, position, ChirpSearch.START_WINDOWS, THRESHOLD, finds);
  }

  @Override
  public void search(List<Residual> antennas, long position, List<? extends Finds> finds) {
    if (antennas.size() == 1) {
      search(antennas.get(0), position, finds.get(0));
      return;
    } else if (joint == null) {
      joint = new JointSearch(relays, antennas.size(), THRESHOLD);
    }
    if (joint.scan(antennas, position, finds.get(0))) {
      Sounder.super.search(antennas, position, finds);
    }
    joint.offer(antennas, finds);
  }

  @Override
  public void searchBeside(Residual residual, long origin, Finds finds) {
    look(residual, origin - CHIRP_PERIOD, COMPANION_WINDOWS, COMPANION_THRESHOLD, finds);
  }

  @Override
  public boolean confirms(Burst probe, Stretch preamble, BurstLayout layout) {
    return showsInPreamble(probe, preamble) || showsInPilots(probe, layout);
  }

  /**
   * For a relay whose preamble fell in a fade: at each tap, sums the pilots' squared correlations.
   */
  private boolean showsInPilots(Burst probe, BurstLayout layout) {
    Arrays.fill(heights, 0);
    for (int s = 0; s < layout.segments(); s++) {
      int position = layout.start(BurstLayout.pilotPiece(s)), length = BurstLayout.PILOT_SAMPLES;
      Stretch pilot =
          new Stretch(probe.training().pilots, Training.pilotOffset(s), length, position);
      int first = Taps.CENTRE - heights.length / 2;
      probe.residual().correlate(probe.carrier(), pilot, first, heights.length, correlation, 0);
      double power =
          probe.residual().power(probe.origin() + position + first, length + heights.length);
      for (int l = 0; l < heights.length; l++) {
        heights[l] +=
            Samples.energy(correlation, first + l, 1) / (length * power + Float.MIN_NORMAL);
      }
    }
    return Arrays.stream(heights).max().orElse(0)
        > PILOT_RATIO * layout.segments() + FAINT_THRESHOLD;
  }

  /** Tests the sum of the best two paths' squared correlations, each with mean 1 on noise. */
  private boolean showsInPreamble(Burst probe, Stretch preamble) {
    Residual residual = probe.residual();
    residual.correlate(probe.carrier(), preamble, FIRST_CANDIDATE, CANDIDATES, correlation, 0);
    double first = 0, second = 0;
    for (int tap = FIRST_CANDIDATE; tap < FIRST_CANDIDATE + CANDIDATES; tap++) {
      double height = Samples.energy(correlation, tap, 1);
      second = Math.max(second, Math.min(first, height));
      first = Math.max(first, height);
    }
    double noise = residual.power(probe.origin() + Taps.CENTRE, PREAMBLE_SAMPLES);
    return (first + second) / (PREAMBLE_SAMPLES * Math.max(noise, Float.MIN_NORMAL))
        > FAINT_THRESHOLD;
  }

  @Override
  public Carrier measure(Burst burst, IqBuffer taps) {
    Stretch known = burst.known();
    boolean whole = known.length() == PREAMBLE_SAMPLES;

    double cfo = burst.cfoCyclesPerSample() + (burst.isFaint() ? 0 : cfoError(burst));
    Carrier carrier = new Carrier(burst.origin(), cfo);
    burst.residual().correlate(carrier, known, FIRST_CANDIDATE, CANDIDATES, correlation, 0);
    fit.solve(
        whole ? preambles.get(burst.relayId() - 1).of(burst) : burst.training().openingCorrelation,
        correlation,
        known.length(),
        burst.residual().power(burst.origin() + Taps.CENTRE, known.length()),
        whole || burst.isFaint() ? TAP_THRESHOLD : FIRST_TAP_THRESHOLD,
        taps);
    return carrier;
  }

  private void look(
      Residual residual, long position, int startWindows, float threshold, Finds finds) {
    search.load(residual, position);
    peaks.clear();
    for (int id = 1; id <= relays; id++) {
      Peak peak = finds.seeks(id) ? search.find(id, startWindows, threshold) : null;
      if (peak != null && finds.isNew(id, peak.sample())) {
        peaks.add(peak);
      }
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.strength()));
    boolean stale = false;
    for (int n = 0; n < peaks.size(); n++) {
      Peak peak = peaks.get(n);
      if (stale) {
        // The stronger chirp bent this one's phase, and is gone now.
        search.load(residual, position);
        peak = search.find(peak.relayId(), startWindows, threshold);
      }
      Arrival arrival = peak == null ? null : signatures.confirm(residual, peak);
      if (arrival != null && finds.isNew(arrival.relayId(), arrival.sample())) {
        finds.take(arrival);
        stale = true;
      }
    }
  }

  /** The slope of the phase that the present taps leave along the known samples. */
  private double cfoError(Burst burst) {
    Stretch known = burst.known();
    int count = known.length() / STRETCH;
    if (known.length() == PREAMBLE_SAMPLES) {
      int delay = (int) Math.round(burst.firstPath());
      for (int k = 0; k < count; k++) {
        burst
            .residual()
            .project(burst.origin(), burst.asReceived(), delay + k * STRETCH, STRETCH, gains, k);
      }
    } else {
      burst.residual().matchedFilter(burst.carrier(), burst.taps(), 0, known.length(), matched);
      for (int k = 0; k < count; k++) {
        Samples.dot(matched, k * STRETCH, known.samples(), k * STRETCH, STRETCH, gains, k);
      }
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
}
