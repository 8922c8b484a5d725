package io.coopsdr.phy.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Interferer;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.sync.Traffic;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CleanerTest {
  /** One SF relay of four fills a fifth of the band, and one ZP group a third. */
  @ParameterizedTest
  @CsvSource({"wifi,1", "sf,4", "stfbc,2", "dsttc,2", "zp,8"})
  void leavesTheModemsSignalsAloneOnAnyChannel(String waveform, int relays) {
    SplittableRandom random = new SplittableRandom(1);
    DelayProfile echoes = DelayProfile.of(DelayProfile.Standard.ETU, 3e6);
    for (int n = 0; n < 8; n++) {
      Paths paths = n % 2 == 0 ? echoes.draw(random) : Paths.of(0, 3.5, 0, n, 0, 3.5);
      IqBuffer in =
          new Traffic(waveform, relays, 1 + n % relays, paths, random.nextDouble(-0.08, 0.08))
              .samples;
      Samples.addConstant(in, 0, n, 0, in, 0, in.length());
      Store out = new Store();
      Cleaner cleaner = new Cleaner(out);
      cleaner.push(in, 0, in.length());
      assertThat(cleaner.takeFindings()).isEmpty();
      assertThat(same(out.samples(), in, in.length())).as("channel %d", n).isTrue();
    }
  }

  @Test
  void holdsNothingBackOnceABurstIsUnderWay() {
    IqBuffer in = new IqBuffer(30_000);
    GaussianNoise noise = new GaussianNoise(1);
    noise.add(in, 0, in.length(), 1e-3);
    for (int start = 1000; start < 28_000; start += 1511) {
      noise.add(in, start, 700, 1);
    }
    long[] delivered = {0};
    Cleaner cleaner =
        new Cleaner(
            new Cleaner.Sink() {
              @Override
              public void accept(long index, IqBuffer samples, int offset, int count) {
                assertThat(index).isEqualTo(delivered[0]);
                delivered[0] += count;
              }

              @Override
              public void rewind(long index) {
                throw new AssertionError("went back to " + index);
              }
            });
    for (int n = 0; n < in.length(); n++) {
      cleaner.push(in, n, 1);
      // The shortest frame has 480 samples.
      if (n > 1000 && (n - 1000) % 1511 >= 400) {
        assertThat(delivered[0]).isEqualTo(n + 1);
      }
    }
  }

  /** As a half-duplex relay hears them, of another relay that starts a little before it. */
  @Test
  void scrapsOfBurstsAreNotReportedAsClicks() {
    IqBuffer in = new IqBuffer(30_000);
    GaussianNoise noise = new GaussianNoise(1);
    noise.add(in, 0, in.length(), 1e-3);
    for (int start = 1000; start < 25_000; start += 4000) {
      noise.add(in, start, 2000, 1);
      noise.add(in, start + 3000, 3, 1);
    }
    Cleaner cleaner = new Cleaner(new Store());
    cleaner.push(in, 0, in.length());
    assertThat(cleaner.takeFindings()).isEmpty();
  }

  @Test
  void neitherCuttingNorFlushingChangesASample() {
    IqBuffer in = new IqBuffer(90_000);
    new GaussianNoise(1).add(in, 0, in.length(), 1);
    Interferer.clicks(1000, 1e-3, 4, 2).add(in, 0, in.length());
    Interferer.fm(10, 0.2, 0, 3).add(in, 2000, 70_000);
    Interferer.fsk(10, -0.1, 0.001, 4).add(in, 9000, 9000);
    Interferer.band(100, 0.47, 0.04, 5).add(in, 15_000, 9000);
    IqBuffer whole = clean(in, in.length(), false);
    for (int cut : new int[] {1, 7, 256, 1000}) {
      assertThat(same(clean(in, cut, cut == 1000), whole, in.length())).as("%d", cut).isTrue();
    }
  }

  @Test
  void takesOutAToneFromItsFirstSampleToItsLast() {
    assertThat(error(Interferer.fm(30, -0.31, 0, 2), 5111, 9000)).isLessThan(0.01);
  }

  /** The band holds 4% of the wanted power, which goes with it, and its skirts a little more. */
  @Test
  void losesLittleMoreThanTheBandThatItTakesOut() {
    assertThat(error(Interferer.band(100, 0.2, 0.04, 2), 0, 20_000)).isBetween(0.035, 0.06);
  }

  @Test
  void theVectorSumsAreThePlainOnes() {
    IqBuffer x = new IqBuffer(300);
    new GaussianNoise(1).fill(x, 0, x.length(), 1);
    Moments whole = new Moments(), one = new Moments();
    whole.measure(x, 5, 261, 1, -2);
    double sumI = 0, sumQ = 0, energy = 0;
    float peak = 0;
    for (int n = 5; n < 266; n++) {
      one.measure(x, n, 1, 1, -2);
      sumI += one.sumI;
      sumQ += one.sumQ;
      energy += one.energy;
      peak = Math.max(peak, one.peak);
    }
    assertThat((double) whole.sumI).isCloseTo(sumI, withinPercentage(1e-3));
    assertThat((double) whole.sumQ).isCloseTo(sumQ, withinPercentage(1e-3));
    assertThat((double) whole.energy).isCloseTo(energy, withinPercentage(1e-3));
    assertThat(whole.peak).isEqualTo(peak);
  }

  /** The mean power of what cleaning gets wrong in white noise of power 1. */
  private static double error(Interferer interferer, int from, int count) {
    IqBuffer wanted = new IqBuffer(20_000), in = new IqBuffer(wanted.length());
    new GaussianNoise(1).fill(wanted, 0, wanted.length(), 1);
    wanted.copyTo(0, in, 0, in.length());
    interferer.add(in, from, count);
    Samples.addScaled(clean(in, 4096, false), 0, -1, 0, wanted, 0, in.length());
    return Samples.energy(wanted, 1000, 18_000) / 18_000;
  }

  private static IqBuffer clean(IqBuffer in, int cut, boolean flushEach) {
    Store out = new Store();
    Cleaner cleaner = new Cleaner(out);
    for (int at = 0; at < in.length(); at += cut) {
      cleaner.push(in, at, Math.min(cut, in.length() - at));
      if (flushEach) {
        cleaner.flush();
      }
    }
    cleaner.flush();
    return out.samples();
  }

  private static boolean same(IqBuffer a, IqBuffer b, int count) {
    return Arrays.equals(a.i(), 0, count, b.i(), 0, count)
        && Arrays.equals(a.q(), 0, count, b.q(), 0, count);
  }
}
