package io.coopsdr.phy.dsttc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SymbolMapTest {
  /** The least squared distances are the textbook's for unit power. */
  @ParameterizedTest
  @CsvSource({
    "BPSK, 4", "QPSK, 2", "PSK8, 0.5858", "PSK16, 0.1522",
    "PAM4, 0.8", "PAM8, 0.1905", "QAM16, 0.4", "QAM64, 0.0952"
  })
  void theConstellationsAreTheUsualOnes(SymbolMap map, double leastSquaredDistance) {
    Encoder encoder = Encoder.uncoded(map);
    double power = 0;
    double least = Double.MAX_VALUE;
    for (int a = 0; a < 1 << map.bits(); a++) {
      power += Math.pow(Math.hypot(encoder.coordinate(a, 0), encoder.coordinate(a, 1)), 2);
      for (int b = 0; b < a; b++) {
        double re = encoder.coordinate(a, 0) - encoder.coordinate(b, 0);
        double im = encoder.coordinate(a, 1) - encoder.coordinate(b, 1);
        least = Math.min(least, re * re + im * im);
      }
    }
    assertThat(power / (1 << map.bits())).isCloseTo(1, within(1e-6));
    assertThat(least).isCloseTo(leastSquaredDistance, within(1e-4));
  }

  @ParameterizedTest
  @EnumSource
  void theoremSixKeepsFullRankWhereDelayDiversityLosesIt(SymbolMap map) {
    assertThat(leastRank("5,7", map)).isEqualTo(4);
    assertThat(leastRank("4,1", map)).isEqualTo(2);
  }

  /** The least complex rank of the difference of two code words, on two paths from each relay. */
  private static int leastRank(String generators, SymbolMap map) {
    Encoder encoder = new Encoder(TrellisCode.parse(generators), map);
    Random random = new Random(3);
    int columns = 9;
    int least = 4;
    for (int trial = 0; trial < 150; trial++) {
      int words = 1 << (map.bits() * (1 + trial % 3));
      long first = random.nextInt(words);
      long second = first ^ random.nextInt(1, words);
      int[] delays = {random.nextInt(4), random.nextInt(4)};
      RealMatrix difference = MatrixUtils.createRealMatrix(8, 2 * columns);
      for (int row = 0; row < 4; row++) {
        for (int step = 0; step < 5; step++) {
          int a = encoder.symbol(row / 2, (first << (step * map.bits())) >> (2 * map.bits()));
          int b = encoder.symbol(row / 2, (second << (step * map.bits())) >> (2 * map.bits()));
          double re = encoder.coordinate(a, 0) - encoder.coordinate(b, 0);
          double im = encoder.coordinate(a, 1) - encoder.coordinate(b, 1);
          int column = step + delays[row / 2] + row % 2;
          difference.setSubMatrix(new double[][] {{re, -im}, {im, re}}, 2 * row, 2 * column);
        }
      }
      least = Math.min(least, new SingularValueDecomposition(difference).getRank() / 2);
    }
    return least;
  }
}
