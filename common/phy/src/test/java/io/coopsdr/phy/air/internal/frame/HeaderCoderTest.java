package io.coopsdr.phy.air.internal.frame;

import static io.coopsdr.phy.air.internal.frame.HeaderCoder.CODED_BITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderCoderTest {
  private final HeaderCoder coder = new HeaderCoder();
  private final Random random = new Random(1);

  private static Header header(int sequence) {
    return new Header(0x1251, 1000, sequence);
  }

  /** Soft bits of a given mean and twice that variance, at a random phase, times {@code boast}. */
  private IqBuffer heard(Header header, double mean, float boast) {
    IqBuffer values = new IqBuffer(CODED_BITS);
    byte[] coded = coder.encode(header.pack());
    double deviation = Math.sqrt(2 * mean);
    for (int n = 0; n < CODED_BITS; n++) {
      values.i()[n] = (float) (mean * (2 * coded[n] - 1) + deviation * random.nextGaussian());
      values.q()[n] = (float) (deviation * random.nextGaussian());
    }
    Mixer.rotate(values, 0, CODED_BITS, 0, random.nextDouble());
    Samples.scale(values, 0, CODED_BITS, boast);
    return values;
  }

  private static long countOf(int trials, IntPredicate trial) {
    return IntStream.range(0, trials).filter(trial).count();
  }

  @Test
  void aHeaderDecodesAtAnyPhase() {
    for (int sequence = 0; sequence < 200; sequence++) {
      IqBuffer values = heard(header(sequence), 10, 1);
      coder.align(values);
      assertThat(coder.decode(values.i())).isEqualTo(header(sequence));
    }
  }

  /** At −5 dB a bit, far below what the code can correct. */
  @ParameterizedTest
  @CsvSource({"1, 195", "100, 180"})
  void aBurstTooWeakToDecodeIsStillKnownByItsHeader(float boast, long ofTwoHundred) {
    assertThat(countOf(200, n -> coder.carries(heard(header(n), 1.26, boast), header(n))))
        .isGreaterThan(ofTwoHundred);
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "10, 100", "1000, 1"})
  void aBurstOfTheNextFrameIsNotTakenForThisOne(double mean, float boast) {
    assertThat(countOf(200, n -> coder.carries(heard(header(n + 1), mean, boast), header(n))))
        .isZero();
  }

  /** Two tests, each of which noise passes once in 4000 times at most. */
  @Test
  void noiseHardlyEverCarriesAHeader() {
    assertThat(countOf(10_000, n -> coder.carries(heard(header(0), 1e-9, 1), header(n))))
        .isLessThan(10);
    assertThat(coder.carries(new IqBuffer(CODED_BITS), header(0))).isFalse();
  }
}
