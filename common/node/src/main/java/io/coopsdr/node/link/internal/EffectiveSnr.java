package io.coopsdr.node.link.internal;

import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.WifiFrame;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The SNR of the flat channel that has the same capacity: 2^(mean log₂(1 + γ(f))) − 1. It tells a
 * frame's fate better than the mean SNR does, which hides a notch.
 */
public final class EffectiveSnr {
  /** The frequencies at which a relay's taps are judged, over the band that the schemes fill. */
  private static final int POINTS = 16;

  private static final double BAND_CYCLES_PER_SAMPLE = 0.8;

  private EffectiveSnr() {}

  public static double db(WifiFrame frame) {
    IqBuffer gains = frame.channel();
    return db(
        frame.snrDb(),
        IntStream.range(0, gains.length())
            .mapToDouble(k -> gains.i()[k] * gains.i()[k] + gains.q()[k] * gains.q()[k])
            .filter(power -> power > 0)
            .toArray());
  }

  static double db(RelayEstimate relay) {
    IqBuffer taps = relay.taps();
    double[] powers = new double[POINTS];
    for (int k = 0; k < POINTS; k++) {
      double angle = -2 * Math.PI * BAND_CYCLES_PER_SAMPLE * ((k + 0.5) / POINTS - 0.5);
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      double i = 0;
      double q = 0;
      for (int n = taps.length() - 1; n >= 0; n--) {
        double turned = i * cos - q * sin + taps.i()[n];
        q = i * sin + q * cos + taps.q()[n];
        i = turned;
      }
      powers[k] = i * i + q * q;
    }
    return db(relay.snrDb(), powers);
  }

  private static double db(double meanDb, double[] powers) {
    double scale = Math.pow(10, meanDb / 10) / Arrays.stream(powers).average().orElse(0);
    double nats = Arrays.stream(powers).map(p -> Math.log1p(scale * p)).average().orElse(0);
    double db = 10 * Math.log10(Math.expm1(nats));
    return Double.isFinite(db) ? db : meanDb;
  }
}
