package io.coopsdr.diagnosis.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.recording.IqPairing;
import io.coopsdr.radio.recording.ReadOptions;
import io.coopsdr.radio.recording.Tuner;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Tries the ways in which a file may have paired I with the wrong Q. */
final class Pairings {
  private record Pairing(boolean swap, int shiftQ, String fault) {
    String options() {
      String shift = shiftQ == 0 ? "" : " --shift-q " + shiftQ;
      return swap || shiftQ != 0
          ? "with" + (swap ? " --swap-iq" : "") + shift
          : "without --swap-iq and --shift-q";
    }
  }

  private static final List<Pairing> ALL =
      List.of(
          new Pairing(false, 0, "I and Q are in order"),
          new Pairing(true, 0, "I and Q are swapped"),
          new Pairing(true, 1, "I and Q are one value apart, as when the first value is missing"),
          new Pairing(true, -1, "I and Q are swapped and a sample apart"),
          new Pairing(false, 1, "Q is a sample behind I"),
          new Pairing(false, -1, "Q is a sample ahead of I"));

  private Pairings() {}

  /**
   * The hint for the pairing that decodes best. A robust mode may survive a wrong one, so all are
   * tried, and the SNRs of their good frames are added up.
   *
   * @param untuned samples as they were read with {@code used}
   */
  static Optional<String> findCure(
      Excerpt untuned,
      ReadOptions used,
      Tuner tuner,
      Function<IqBuffer, List<DecodedFrame>> goodFrames) {
    Optional<String> cure = Optional.empty();
    double best = 0;
    for (Pairing pairing : ALL) {
      if (pairing.swap() == used.swapIq() && pairing.shiftQ() == used.shiftQ()) {
        continue;
      }
      IqBuffer samples = new IqBuffer(untuned.count());
      untuned.samples().copyTo(0, samples, 0, samples.length());
      new IqPairing(false, -used.shiftQ()).apply(samples, samples.length());
      new IqPairing(pairing.swap() != used.swapIq(), pairing.shiftQ())
          .apply(samples, samples.length());
      double score =
          goodFrames.apply(tuner.tuneExcerpt(samples, samples.length())).stream()
              .mapToDouble(frame -> 100 + Math.min(frame.snrDb(), 100))
              .sum();
      if (score > best) {
        best = score;
        cure = Optional.of(pairing.fault() + ": frames decode " + pairing.options());
      }
    }
    return cure;
  }
}
