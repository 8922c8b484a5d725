package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.START_WINDOWS;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.SUMMED;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.WINDOWS;

import io.coopsdr.phy.air.internal.acquire.ChirpSearch.Peak;
import io.coopsdr.phy.air.internal.acquire.Sounder.Finds;
import io.coopsdr.phy.air.internal.residual.Residual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.GammaDistribution;

/**
 * Finds bursts that no antenna shows alone. A relay reaches all antennas at one time and on one
 * carrier, so its squared correlations add, each over its own antenna's power. On noise such a sum
 * has a gamma distribution, which gives thresholds with one antenna's rate of false alarms. Where
 * the antennas hear the same, such as another burst's data, they are no longer separate witnesses,
 * and the thresholds rise with their correlation.
 */
final class JointSearch {
  /** An antenna is given a burst if its own signature scores this much; noise does 1 time in 20. */
  private static final double MIN_OWN_SCORE = 3;

  private final int relays;
  private final List<ChirpSearch> chirps;
  private final List<SignatureCheck> signatures;
  private final float aloneThreshold;
  private final double chirpThreshold;
  private final double signatureThreshold;
  private final float[] sums = new float[ChirpSearch.SIZE + SUMMED];
  private final float[] ones = new float[WINDOWS + SUMMED];
  private final float[] heights = new float[WINDOWS];
  private final List<Peak> peaks = new ArrayList<>();

  JointSearch(int relays, int antennas, float aloneThreshold) {
    this.relays = relays;
    Arrays.fill(ones, 1);
    this.aloneThreshold = aloneThreshold;
    chirps = Stream.generate(() -> new ChirpSearch(relays)).limit(antennas).toList();
    signatures = Stream.generate(() -> new SignatureCheck(relays)).limit(antennas).toList();
    chirpThreshold = equallyRare(aloneThreshold, SUMMED, antennas);
    signatureThreshold = equallyRare(SignatureCheck.THRESHOLD, 1, antennas);
  }

  private static double equallyRare(double threshold, int terms, int antennas) {
    double below = new GammaDistribution(terms, 1).cumulativeProbability(threshold);
    return new GammaDistribution(terms * antennas, 1).inverseCumulativeProbability(below);
  }

  /** Looks for the chirps within a step, and returns whether some antenna shows one alone. */
  boolean scan(List<Residual> antennas, long position, Finds finds) {
    for (int a = 0; a < antennas.size(); a++) {
      chirps.get(a).load(antennas.get(a), position);
    }
    peaks.clear();
    boolean alone = false;
    for (int id = 1; id <= relays; id++) {
      if (!finds.seeks(id)) {
        continue;
      }
      Arrays.fill(sums, 0);
      for (ChirpSearch antenna : chirps) {
        alone |= antenna.find(id, START_WINDOWS, aloneThreshold) != null;
        antenna.addPowersTo(sums);
      }
      int place = highestPlace();
      if (place >= 0 && place % WINDOWS < START_WINDOWS) {
        peaks.add(peakAt(id, place));
      }
    }
    return alone;
  }

  /** Offers the last scan's bursts whose signatures hold, unless some antenna has taken them. */
  void offer(List<Residual> antennas, List<? extends Finds> finds) {
    for (Peak peak : peaks) {
      if (finds.stream().allMatch(each -> each.isNew(peak.relayId(), peak.sample()))) {
        for (int a = 0; a < antennas.size(); a++) {
          signatures.get(a).load(antennas.get(a), peak);
        }
        double alike = correlation();
        SignatureCheck.Fit fit =
            peak.strength() > raised(chirpThreshold, aloneThreshold, alike)
                ? SignatureCheck.bestFit(
                    peak, this::score, raised(signatureThreshold, SignatureCheck.THRESHOLD, alike))
                : null;
        for (int a = 0; fit != null && a < antennas.size(); a++) {
          if (signatures.get(a).score(peak.relayId(), fit.bins(), fit.delay()) > MIN_OWN_SCORE
              && finds.get(a).isNew(peak.relayId(), fit.arrival().sample())) {
            finds.get(a).take(fit.arrival());
          }
        }
      }
    }
  }

  /** The highest between any two antennas, in the windows that were loaded. */
  private double correlation() {
    double highest = 0;
    for (int a = 1; a < signatures.size(); a++) {
      for (int b = 0; b < a; b++) {
        highest = Math.max(highest, signatures.get(a).correlationWith(signatures.get(b)));
      }
    }
    return highest;
  }

  /** From the threshold for independent antennas to that for copies of one. */
  private double raised(double independent, double alone, double correlation) {
    return independent + correlation * (signatures.size() * alone - independent);
  }

  private double score(int relayId, int bins, int delay) {
    double sum = 0;
    for (int a = 0; a < signatures.size(); a++) {
      sum += signatures.get(a).score(relayId, bins, delay);
    }
    return sum;
  }

  /** Where the windows of a chirp sum to most, or -1 if that is within the noise. */
  private int highestPlace() {
    return WindowSums.highestPlace(sums, ones, START_WINDOWS, (float) chirpThreshold, heights);
  }

  /** The antennas' readings of the offset are averaged as angles, weighted by their strengths. */
  private Peak peakAt(int relayId, int place) {
    double cos = 0, sin = 0, strength = 0;
    long sample = 0;
    for (ChirpSearch antenna : chirps) {
      Peak own = antenna.peakAt(relayId, place);
      cos += own.strength() * Math.cos(2 * Math.PI * own.binFraction());
      sin += own.strength() * Math.sin(2 * Math.PI * own.binFraction());
      strength += own.strength();
      sample = own.sample();
    }
    return new Peak(relayId, sample, Math.atan2(sin, cos) / (2 * Math.PI), strength);
  }
}
