package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.SplittableRandom;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

class TermFilterTest {
  private static final int COUNT = 61;
  private static final int LEFT_OUT = 30;
  private static final double AGILITY = 3e-3;

  /** A slope that wanders gives the covariance q s² (3t − s) / 6 between the times s ≤ t. */
  @Test
  void twoFiltersMeetAtTheGaussianProcessEstimate() {
    SplittableRandom random = new SplittableRandom(1);
    double[] values = random.doubles(COUNT, -1, 1).toArray();
    double[] noises = random.doubles(COUNT, 0.01, 0.1).toArray();
    TermFilter forward = new TermFilter(), backward = new TermFilter();
    forward.start(AGILITY);
    backward.start(AGILITY);
    IqBuffer terms = new IqBuffer(Carriers.SIZE), scratch = new IqBuffer(Carriers.SIZE);
    for (int n = 0; n < LEFT_OUT; n++) {
      terms.q()[5] = (float) values[n];
      forward.step(terms, noises[n], scratch);
      terms.q()[5] = (float) values[COUNT - 1 - n];
      backward.step(terms, noises[COUNT - 1 - n], scratch);
    }
    forward.meet(backward, terms);

    noises[LEFT_OUT] = 1e9;
    RealMatrix covariance = MatrixUtils.createRealDiagonalMatrix(noises);
    RealMatrix prior = MatrixUtils.createRealMatrix(COUNT, COUNT);
    for (int a = 0; a < COUNT; a++) {
      for (int b = 0; b < COUNT; b++) {
        double s = Math.min(a, b), t = Math.max(a, b);
        prior.setEntry(a, b, 100 + s * t + AGILITY * s * s * (3 * t - s) / 6);
      }
    }
    RealVector weights =
        new LUDecomposition(prior.add(covariance)).getSolver().solve(new ArrayRealVector(values));
    assertThat((double) terms.q()[5])
        .isCloseTo(prior.getRowVector(LEFT_OUT).dotProduct(weights), within(1e-4));
  }
}
