package io.coopsdr.phy.channel.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.stream.IntStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The impulse response behind the 52 carriers of an 802.11 channel estimate. A plain inverse FFT
 * would take the empty carriers for nulls, and ring for a whole symbol. So the taps are fitted
 * within the guard: h = (FᴴF + λI)⁻¹ Fᴴ H, with F[k, d] = exp(−j2πkd/64).
 */
public final class CarrierFit {
  public static final int FIRST_DELAY = -6;
  public static final int CARRIERS = 64;
  private static final int TAPS = 25;
  private static final double RIDGE = 0.05;
  private static final int[] USED = IntStream.rangeClosed(-26, 26).filter(k -> k != 0).toArray();

  /** From the carriers' real and then imaginary parts to the taps'. */
  private static final RealMatrix SOLUTION = solution();

  private CarrierFit() {}

  private static RealMatrix solution() {
    RealMatrix f = MatrixUtils.createRealMatrix(2 * USED.length, 2 * TAPS);
    for (int row = 0; row < USED.length; row++) {
      for (int tap = 0; tap < TAPS; tap++) {
        double angle = -2 * Math.PI * USED[row] * (FIRST_DELAY + tap) / CARRIERS;
        f.setEntry(row, tap, Math.cos(angle));
        f.setEntry(row, TAPS + tap, -Math.sin(angle));
        f.setEntry(USED.length + row, tap, Math.sin(angle));
        f.setEntry(USED.length + row, TAPS + tap, Math.cos(angle));
      }
    }
    RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(2 * TAPS).scalarMultiply(RIDGE);
    return new CholeskyDecomposition(f.transposeMultiply(f).add(ridge))
        .getSolver()
        .solve(f.transpose());
  }

  /** The taps from {@link #FIRST_DELAY} on, given the gains of carriers −32 to 31. */
  public static IqBuffer taps(IqBuffer carriers) {
    double[] gains = new double[2 * USED.length];
    for (int row = 0; row < USED.length; row++) {
      gains[row] = carriers.i()[USED[row] + CARRIERS / 2];
      gains[USED.length + row] = carriers.q()[USED[row] + CARRIERS / 2];
    }
    double[] fitted = SOLUTION.operate(gains);
    IqBuffer taps = new IqBuffer(TAPS);
    for (int tap = 0; tap < TAPS; tap++) {
      taps.i()[tap] = (float) fitted[tap];
      taps.q()[tap] = (float) fitted[TAPS + tap];
    }
    return taps;
  }

  /** The mean power of the carriers that are in use. */
  public static double power(IqBuffer carriers) {
    return IntStream.of(USED)
        .map(k -> k + CARRIERS / 2)
        .mapToDouble(c -> Math.pow(Math.hypot(carriers.i()[c], carriers.q()[c]), 2))
        .average()
        .orElseThrow();
  }
}
