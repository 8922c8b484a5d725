package io.coopsdr.phy.zp;

import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.TonePlan.BLOCK;
import static io.coopsdr.phy.zp.TonePlan.TONES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.zp.Band.Carrier;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModulationTest {
  private static final TonePlan ECMA = TonePlan.ECMA;

  @Test
  void eitherToneOfADualCarrierPairHoldsAllFourBits() {
    float[] low = {-3, -1, 1, 3};
    float[] high = {1, -3, 3, -1};
    for (int label = 0; label < 16; label++) {
      IqBuffer tones = pair(label, (float) Math.sqrt(10));
      assertThat(tones.i()[ECMA.dataRow(30) * COUNT]).isEqualTo(low[label >> 2]);
      assertThat(tones.i()[ECMA.dataRow(80) * COUNT]).isEqualTo(high[label >> 2]);
      assertThat(tones.q()[ECMA.dataRow(30) * COUNT]).isEqualTo(low[label & 3]);
    }
  }

  @Test
  void dualCarrierSoftValuesAreThoseOfAnExhaustiveSearch() {
    Equalizer equalizer = Equalizer.Kind.ZF.create();
    List<Band> bands =
        List.of(
            new Band(LanesTest.noise(1, BLOCK), 8, List.of(new Carrier(LanesTest.noise(2, 8), 0))));
    equalizer.prepare(bands);
    equalizer.equalize(bands);
    float[] llrs = new float[ECMA.bitsPerBlock()];
    Modulation.DCM.demap(ECMA, equalizer, 0, llrs, 0);
    int[] positions = {161, 160, 111, 110};
    for (int bit = 0; bit < positions.length; bit++) {
      double[] best = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
      for (int label = 0; label < 16; label++) {
        IqBuffer tones = pair(label, ECMA.amplitude());
        double metric = -distance(equalizer, tones, 30) - distance(equalizer, tones, 80);
        best[label >> bit & 1] = Math.max(best[label >> bit & 1], metric);
      }
      assertThat((double) llrs[positions[bit]]).isCloseTo(best[1] - best[0], within(1e-3));
    }
  }

  @Test
  void theEcmaPlanHasSixNullsGuardCopiesAndUnitPower() {
    ZpEncoder encoder = new ZpEncoder(ECMA, Modulation.QPSK);
    byte[] bits = randomBits(COUNT * 200, 3);
    encoder.encode(bits, 0, COUNT);
    IqBuffer block = Lanes.rows(BLOCK);
    encoder.write(0, block, 0);
    assertThat(ECMA.bitsPerBlock()).isEqualTo(200);
    assertThat(Samples.energy(block, 0, block.length()) / COUNT).isCloseTo(TONES, within(1e-2));
    new Fft(TONES).forward(block, COUNT);
    assertThat(IntStream.range(0, TONES).filter(k -> Samples.energy(block, k * COUNT, 1) < 1))
        .containsExactly(0, 62, 63, 64, 65, 66);
    for (int k = 0; k < 5; k++) {
      assertThat(block.i()[(TONES - 61 + k) * COUNT] > 0).isEqualTo(bits[2 * k] == 1);
      assertThat(block.i()[(57 + k) * COUNT] > 0).isEqualTo(bits[2 * (95 + k)] == 1);
    }
  }

  /** Pair 30 takes bits 110, 111, 160 and 161; here they spell {@code label}. */
  private static IqBuffer pair(int label, float level) {
    byte[] bits = new byte[ECMA.bitsPerBlock()];
    bits[110] = (byte) (label >> 3);
    bits[111] = (byte) (label >> 2 & 1);
    bits[160] = (byte) (label >> 1 & 1);
    bits[161] = (byte) (label & 1);
    IqBuffer tones = Lanes.rows(TONES);
    Modulation.DCM.map(ECMA, bits, 0, level, tones, 0);
    return tones;
  }

  private static double distance(Equalizer equalizer, IqBuffer tones, int symbol) {
    int at = ECMA.dataRow(symbol) * COUNT;
    double precision = equalizer.precision()[at];
    double i = equalizer.matched().i()[at] / precision - tones.i()[at];
    double q = equalizer.matched().q()[at] / precision - tones.q()[at];
    return precision * (i * i + q * q);
  }

  @Test
  void allLanesAtOnceGetTheSoftBitsOfEachByItself() {
    for (TonePlan plan : TonePlan.values()) {
      Equalizer equalizer = Equalizer.Kind.MMSE.create();
      LanesTest.noise(1, TonePlan.TONES).copyTo(0, equalizer.matched(), 0, Equalizer.SIZE);
      Samples.magnitudeSquared(
          LanesTest.noise(2, TonePlan.TONES), 0, equalizer.precision(), 0, Equalizer.SIZE);
      for (int lanes : new int[] {3, 11, Lanes.COUNT}) {
        float[] together = new float[5 + Lanes.COUNT * plan.bitsPerBlock()],
            alone = together.clone();
        Modulation.DCM.demapAll(plan, equalizer, lanes, null, together, 5);
        for (int lane = 0; lane < lanes; lane++) {
          Modulation.DCM.demap(plan, equalizer, lane, alone, 5 + lane * plan.bitsPerBlock());
        }
        assertThat(together).containsExactly(alone);
      }
    }
  }
}
