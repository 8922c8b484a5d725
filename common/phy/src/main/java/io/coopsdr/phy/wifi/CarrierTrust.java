package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * Says how far each carrier of a decided symbol may steer the channel estimate. It goes by the
 * second difference in time of Y / X, which is small for any channel and large under an interferer.
 * The distance from the estimate would not do: a carrier on which the estimate lags would lose
 * trust, and so never correct it.
 */
final class CarrierTrust {
  private static final float RATE = 0.125f;

  /** Trust falls once the scatter is this many times the noise. */
  private static final float TOLERANCE = 2;

  /** The same for a single symbol. */
  private static final float OUTLIER = 6;

  private final IqBuffer last = new IqBuffer(SIZE);
  private final IqBuffer beforeLast = new IqBuffer(SIZE);

  /** The variances of those values of Y / X. */
  private final float[] lastVariance = new float[SIZE];

  private final float[] beforeLastVariance = new float[SIZE];
  private final float[] scatter = new float[SIZE];

  /** Starts from the training. */
  void start(TrackedSymbol training) {
    training.channel.copyTo(0, last, 0, SIZE);
    training.channel.copyTo(0, beforeLast, 0, SIZE);
    Arrays.fill(lastVariance, training.level);
    Arrays.fill(beforeLastVariance, training.level);
    Arrays.fill(scatter, 1);
    Arrays.fill(training.trust, 1);
  }

  /** Sets {@link TrackedSymbol#trust} of the next symbol. */
  void judge(TrackedSymbol symbol) {
    float[] yi = symbol.received.i(), yq = symbol.received.q();
    float[] xi = symbol.sent.i(), xq = symbol.sent.q();
    float[] lastI = last.i(), lastQ = last.q(), oldI = beforeLast.i(), oldQ = beforeLast.q();
    for (int c : Carriers.USED) {
      float inverse = 1 / (xi[c] * xi[c] + xq[c] * xq[c]);
      float i = (yi[c] * xi[c] + yq[c] * xq[c]) * inverse;
      float q = (yq[c] * xi[c] - yi[c] * xq[c]) * inverse;
      float variance = symbol.level * inverse;
      float bendI = i - 2 * lastI[c] + oldI[c], bendQ = q - 2 * lastQ[c] + oldQ[c];
      float bend =
          (bendI * bendI + bendQ * bendQ)
              / (variance + 4 * lastVariance[c] + beforeLastVariance[c]);
      scatter[c] += RATE * (bend - scatter[c]);
      symbol.trust[c] = 1 / Math.max(1, Math.max(scatter[c] / TOLERANCE, bend / OUTLIER));
      oldI[c] = lastI[c];
      oldQ[c] = lastQ[c];
      beforeLastVariance[c] = lastVariance[c];
      lastI[c] = i;
      lastQ[c] = q;
      lastVariance[c] = variance;
    }
  }
}
