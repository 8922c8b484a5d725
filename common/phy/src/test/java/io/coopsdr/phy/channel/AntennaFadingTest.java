package io.coopsdr.phy.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.channel.internal.AntennaFading;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AntennaFadingTest {
  private static final int DRAWS = 5000;

  @ParameterizedTest
  @CsvSource({"0, 0", "0.7, 0", "1, 0", "0.5, 3"})
  void gainsKeepTheirPowerAndCorrelateAsAsked(double correlation, double ricianK) {
    SplittableRandom random = new SplittableRandom(1);
    DelayProfile flat = DelayProfile.rays(0);
    double[] i = new double[1], q = new double[1], otherI = new double[1], otherQ = new double[1];
    double power = 0, product = 0;
    for (int n = 0; n < DRAWS; n++) {
      List<Fading> both =
          AntennaFading.beside(
              flat.doppler(random, ricianK, 1e-5), 2, correlation, flat, ricianK, random);
      both.get(0).gainsAt(n, i, q);
      both.get(1).gainsAt(n, otherI, otherQ);
      power += otherI[0] * otherI[0] + otherQ[0] * otherQ[0];
      product += i[0] * otherI[0] + q[0] * otherQ[0];
    }
    assertThat(power / DRAWS).isCloseTo(1, within(0.05));
    assertThat(product / DRAWS).isCloseTo((ricianK + correlation) / (ricianK + 1), within(0.05));
  }
}
