package io.coopsdr.cli.doctor;

import io.coopsdr.node.NodeId;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Tells a signal that is too weak, clipping or off frequency from a good one, and says what to set.
 *
 * @param knownPpm the correction that the node has already
 */
record SignalCheck(NodeId node, GainAdvice gains, double carrierHz, double knownPpm) {
  static final String CLIPPING = "clipping";
  static final String TOO_WEAK = "too weak";
  static final String OFF_FREQUENCY = "off frequency";

  /** OFDM peaks just fit at this level, which leaves the most bits for the rest. */
  private static final double BEST_LEVEL_DB = -15;

  /** Below this a signal spans only a few steps of the converter. */
  private static final double LOW_LEVEL_DB = -30;

  /** Above this the noise is the front end's, not the converter's, and more gain does no good. */
  private static final double AMPLIFIED_NOISE_DB = -33;

  private static final double MAX_CLIPPED_SHARE = 0.005;
  private static final double LOW_SNR_DB = 12;

  /** A level that swings by this much has bursts in it. */
  private static final double BURST_SWING_DB = 6;

  /** More than a good crystal's error. */
  private static final double LARGE_PPM = 20;

  SignalCheck(NodeId node, Gains gains, double carrierHz, double knownPpm) {
    this(node, GainAdvice.of(node, gains), carrierHz, knownPpm);
  }

  List<Finding> judge(Hearing heard) {
    return Stream.concat(
            judgeSignal(heard).stream(),
            heard.interference().stream()
                .map(text -> new Finding("interferer", Finding.WARNING, text)))
        .toList();
  }

  private List<Finding> judgeSignal(Hearing heard) {
    boolean framed = heard.goodFrames() + heard.badFrames() > 0;
    boolean bursts = heard.loudestDb() - heard.quietestDb() > BURST_SWING_DB;
    if (framed) {
      return List.of(level(heard), frequency(heard));
    } else if (heard.clippedShare() > MAX_CLIPPED_SHARE) {
      return List.of(clipping(heard));
    } else if (bursts) {
      return List.of(
          new Finding(
              "frequency",
              OFF_FREQUENCY,
              "bursts of %.0f dB arrive, but none is a frame within 10 subcarriers of this frequency;"
                      .formatted(heard.loudestDb())
                  + " give the sender the same link.frequency and link.sample_rate"));
    }
    return List.of(
        tooWeak(
            heard,
            "only noise of %.0f dB is heard; is the sender on?".formatted(heard.loudestDb())));
  }

  private Finding level(Hearing heard) {
    String facts =
        "level %.0f dB, SNR %.0f dB, %d of %d frames good"
            .formatted(
                heard.loudestDb(),
                heard.snrDb(),
                heard.goodFrames(),
                heard.goodFrames() + heard.badFrames());
    if (heard.clippedShare() > MAX_CLIPPED_SHARE) {
      return clipping(heard);
    } else if (heard.snrDb() < LOW_SNR_DB
        || heard.loudestDb() < LOW_LEVEL_DB - gains.finerDb()
        || heard.badFrames() > heard.goodFrames()) {
      return tooWeak(heard, facts + ".");
    }
    return new Finding("level", Finding.OK, facts);
  }

  private Finding clipping(Hearing heard) {
    // Clipping hides how loud the signal is, the more so the more is clipped.
    double change = BEST_LEVEL_DB - heard.loudestDb() - 20 * heard.clippedShare();
    String text =
        "%.0f%% of a burst's values are at full scale"
            .formatted(Math.ceil(100 * heard.clippedShare()));
    if (gains.spareDb() + change < 0) {
      text +=
          "; add attenuation or lower the sender's gain NOW, since "
              + gains.damage()
              + " can destroy the radio";
    }
    return new Finding("level", CLIPPING, text, gains.changed().apply(change));
  }

  private Finding tooWeak(Hearing heard, String facts) {
    if (heard.quietestDb() > AMPLIFIED_NOISE_DB - gains.finerDb()) {
      return new Finding(
          "level",
          TOO_WEAK,
          facts
              + " More gain here would only raise the noise: raise the sender's "
              + gains.table()
              + ".send_gain, or take out attenuation");
    }
    return new Finding(
        "level",
        TOO_WEAK,
        facts + " Raise the gain here first, then the sender's",
        gains.changed().apply(BEST_LEVEL_DB - heard.loudestDb()));
  }

  /** A crystal that is fast by e hears the sender e times the carrier too low. */
  private Finding frequency(Hearing heard) {
    double ppm = Math.round(-heard.cfoHz() / carrierHz * 1e7) / 10.0;
    String facts =
        "the sender is heard at %+.1f kHz, which puts this crystal at %+.1f ppm"
            .formatted(heard.cfoHz() / 1e3, ppm);
    return Math.abs(ppm - knownPpm) > LARGE_PPM
        ? new Finding(
            "frequency", OFF_FREQUENCY, facts, Map.of("radio." + node.name() + ".ppm", ppm))
        : new Finding("frequency", Finding.OK, facts);
  }
}
