package io.coopsdr.phy.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PrecoderTest {
  @ParameterizedTest
  @EnumSource(Constellation.class)
  void constellationsHaveUnitEnergyAndNeighboursDifferInOneBit(Constellation constellation) {
    int points = 1 << constellation.bitsPerSymbol();
    double energy = 0;
    for (int a = 0; a < points; a++) {
      energy += Math.pow(Math.hypot(constellation.real(a), constellation.imaginary(a)), 2);
      for (int b = 0; b < a; b++) {
        double distance =
            Math.hypot(
                constellation.real(a) - constellation.real(b),
                constellation.imaginary(a) - constellation.imaginary(b));
        if (distance < 2.01 * constellation.halfStep()) {
          assertThat(Integer.bitCount(a ^ b)).isOne();
        }
      }
    }
    assertThat(energy / points).isCloseTo(1, within(1e-12));
  }

  /** The bars are the products that Su, Safar and Liu's angles reach on square constellations. */
  @ParameterizedTest
  @CsvSource({"2,1", "3,0.2679", "4,1", "5,0.01", "6,0.0717"})
  void vandermondeRotationsAreUnitaryWithAWideProductDistance(int size, double bar) {
    Precoder precoder = Precoder.vandermonde(size, Constellation.QPSK);
    assertUnitary(precoder);
    double least = Double.MAX_VALUE;
    for (int difference = 1; difference < Math.pow(9, size); difference++) {
      double product = 1;
      for (double power : powers(precoder, difference)) {
        product *= power * size;
      }
      least = Math.min(least, Math.sqrt(product));
    }
    assertThat(least).isGreaterThan(bar - 1e-9);
  }

  @Test
  void halfOfANestedBlockIsAsGoodAs16QamAndBetterThanHalfOfAVandermondeBlock() {
    for (int size = 1; size <= 4; size++) {
      assertUnitary(Precoder.nested(size, Constellation.QPSK));
    }
    // In steps of the lattice, 16-QAM at the energy of QPSK has a squared distance of 1/5.
    assertThat(leastOnFirstHalf(Precoder.nested(4, Constellation.QPSK)))
        .isCloseTo(0.2, within(1e-9));
    assertThat(leastOnFirstHalf(Precoder.vandermonde(4, Constellation.QPSK))).isLessThan(0.12);
  }

  private static double leastOnFirstHalf(Precoder precoder) {
    double least = Double.MAX_VALUE;
    for (int difference = 1; difference < Math.pow(9, 4); difference++) {
      least = Math.min(least, Arrays.stream(powers(precoder, difference)).limit(2).sum());
    }
    return least;
  }

  /** |ΘΔ|² for the Δ whose parts are the base-3 digits of a number, with 2 read as −1. */
  private static double[] powers(Precoder precoder, int difference) {
    double[] powers = new double[precoder.size()];
    for (int k = 0; k < powers.length; k++) {
      double re = 0;
      double im = 0;
      for (int i = 0, rest = difference; rest > 0; i++, rest /= 9) {
        int x = (rest + 1) % 3 - 1;
        int y = (rest / 3 + 1) % 3 - 1;
        re += precoder.re(k, i) * x - precoder.im(k, i) * y;
        im += precoder.re(k, i) * y + precoder.im(k, i) * x;
      }
      powers[k] = re * re + im * im;
    }
    return powers;
  }

  private static void assertUnitary(Precoder precoder) {
    for (int a = 0; a < precoder.size(); a++) {
      for (int b = 0; b < precoder.size(); b++) {
        double re = a == b ? -1 : 0;
        double im = 0;
        for (int k = 0; k < precoder.size(); k++) {
          re += precoder.re(k, a) * precoder.re(k, b) + precoder.im(k, a) * precoder.im(k, b);
          im += precoder.re(k, a) * precoder.im(k, b) - precoder.im(k, a) * precoder.re(k, b);
        }
        assertThat(Math.hypot(re, im)).isLessThan(1e-12);
      }
    }
  }
}
