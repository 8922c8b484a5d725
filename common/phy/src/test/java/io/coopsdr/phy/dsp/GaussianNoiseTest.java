package io.coopsdr.phy.dsp;

import static io.coopsdr.phy.dsp.Signals.assertFollows;
import static io.coopsdr.phy.dsp.Signals.at;
import static io.coopsdr.phy.dsp.Signals.phasor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class GaussianNoiseTest {
  private static final int COUNT = 100_000;

  @Test
  void tailsFollowTheErrorFunction() {
    IqBuffer x = noise(1, COUNT);
    for (float[] part : new float[][] {x.i(), x.q()}) {
      for (double level = -3.5; level <= 3.5; level += 0.5) {
        int above = 0;
        for (float value : part) {
          above += value > level ? 1 : 0;
        }
        double p = Erf.erfc(level / Math.sqrt(2)) / 2;
        assertThat((double) above).isCloseTo(COUNT * p, within(4 * Math.sqrt(COUNT * p * (1 - p))));
      }
    }
  }

  @Test
  void samplesPartsAndNeighbouringSeedsAreUncorrelated() {
    IqBuffer x = noise(1, COUNT + NoiseBlock.SIZE), next = noise(2, COUNT);
    double limit = 4 * Math.sqrt(COUNT);
    assertThat(Samples.dot(x.i(), 0, x.q(), 0, COUNT)).isCloseTo(0, within(limit));
    assertThat(Samples.dot(x.i(), 0, next.i(), 0, COUNT)).isCloseTo(0, within(limit));
    for (int lag : new int[] {1, 16, NoiseBlock.SIZE}) {
      assertThat(Samples.dot(x.i(), 0, x.i(), lag, COUNT)).isCloseTo(0, within(limit));
    }
  }

  /** Plain Threefry-2x32 with 16 rounds, and Box-Muller with the JDK's functions. */
  @Test
  void followsItsDefinitionOutToTheFarTail() {
    IqBuffer block = new IqBuffer(NoiseBlock.SIZE);
    for (long number : new long[] {0, 1L << 30, 85710}) {
      new NoiseBlock().generate(5, number, block);
      assertFollows(
          block, 0, NoiseBlock.SIZE, 5e-5, n -> reference(5, number * NoiseBlock.SIZE + n));
    }
    assertThat(at(block, 182).norm()).isGreaterThan(6);
  }

  @Test
  void theStreamDependsOnTheSeedAlone() {
    GaussianNoise noise = new GaussianNoise(9);
    noise.next();
    noise.reseed(7);
    IqBuffer cut = new IqBuffer(700);
    for (int n = 0; n < 700; n += 7) {
      noise.fill(cut, n, 7, 2);
    }
    assertThat(cut.i()).isEqualTo(noise(7, 700).i());
    // The same bits at every vector width and in the plain twin.
    assertThat(31 * Arrays.hashCode(cut.i()) + Arrays.hashCode(cut.q())).isEqualTo(1233974282);
  }

  private static Complex reference(int seed, long counter) {
    int[] key = {seed, 0, seed ^ 0x1bd11bda}, rotations = {13, 15, 26, 6, 17, 29, 16, 24};
    int a = (int) counter + key[0], b = (int) (counter >> 32) + key[1];
    for (int round = 1; round <= 16; round++) {
      a += b;
      b = Integer.rotateLeft(b, rotations[(round - 1) % 8]) ^ a;
      if (round % 4 == 0) {
        a += key[round / 4 % 3];
        b += key[(round / 4 + 1) % 3] + round / 4;
      }
    }
    double u = ((a >>> 1) + ((b & 511) + 0.5) / 512) * 0x1p-31;
    return phasor((b >> 9) * 0x1p-23).multiply(Math.sqrt(-2 * Math.log(u)));
  }

  private static IqBuffer noise(long seed, int count) {
    IqBuffer x = new IqBuffer(count);
    new GaussianNoise(seed).fill(x, 0, count, 2);
    return x;
  }
}
