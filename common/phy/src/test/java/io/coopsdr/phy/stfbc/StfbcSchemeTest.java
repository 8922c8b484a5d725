package io.coopsdr.phy.stfbc;

import static io.coopsdr.phy.scheme.Figure.Metric.SER;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.RankCriterion;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.ModelChecks;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StfbcSchemeTest {
  private static final ModelChecks STFBC = new ModelChecks("stfbc", 0.13);

  /** The values come from an independent NumPy implementation. With BPSK a symbol is a bit. */
  @ParameterizedTest
  @CsvSource({"2,6,0.0115,0.016", "2,10,0.000983,0.049", "64,6,0.00709,0.02"})
  void matchesTheReferenceCurves(int spacing, double snrDb, double ber, double sigma) {
    STFBC.assertRate(STFBC.run("--spacing " + spacing, snrDb, 20_000), SER, ber, sigma);
  }

  /** On a flat static channel the code is Alamouti's: 2·Mr-branch combining at half the SNR. */
  @ParameterizedTest
  @CsvSource({"1,bpsk,6", "2,bpsk,2"})
  void onAFlatChannelMatchesMaximalRatioTheory(int receivers, String modulation, double snrDb) {
    double branchSnr = Math.pow(10, snrDb / 10) / 2;
    double p = (1 - Math.sqrt(branchSnr / (1 + branchSnr))) / 2;
    double q = 1 - p;
    double ber =
        receivers == 1
            ? p * p * (1 + 2 * q)
            : Math.pow(p, 4) * (1 + 4 * q + 10 * q * q + 20 * q * q * q);
    String arguments =
        "--rays 0 --time-correlation 1 --receivers " + receivers + " --modulation " + modulation;
    STFBC.assertRate(STFBC.run(arguments, snrDb, 10_000), SER, ber, 0);
  }

  /** 4L when each symbol fades anew, 2L on a static channel, and less if two rays alias. */
  @ParameterizedTest
  @CsvSource({"64,1,true,8", "2,5,true,8", "64,1,false,4", "2,64,true,4", "64,2,true,4"})
  void diversityByRank(int spacing, int delay, boolean fadesAnew, int order) {
    int diversity =
        RankCriterion.diversity(
            Precoder.vandermonde(8, Constellation.BPSK),
            new StfbcLayout(2, 2, spacing).firstBlock(128),
            128,
            new int[] {0, delay},
            new double[2],
            fadesAnew);
    assertThat(diversity).isEqualTo(order);
  }

  @Test
  void thePermutationInterleavesGroupsAndThenTheRemainder() {
    ToneMap map = new StfbcLayout(1, 2, 6).allBlocks(22);
    assertThat(map.blocks()).isEqualTo(5);
    assertThat(tones(map, 0)).containsExactly(0, 1, 6, 7);
    assertThat(tones(map, 2)).containsExactly(4, 5, 10, 11);
    assertThat(tones(map, 3)).containsExactly(12, 13, 16, 17);
    assertThat(tones(map, 4)).containsExactly(14, 15, 18, 19);
  }

  private static List<Integer> tones(ToneMap map, int block) {
    return map.cells().stream().filter(c -> c.block() == block).map(Cell::tone).distinct().toList();
  }

  /** Two rays d apart are uncorrelated at a spacing of N/2d, and L rays one apart at N/L. */
  @Test
  void theChosenSpacingDecorrelatesThePairs() {
    assertThat(Spacing.forProfile(new double[] {0, 1}, 128, 2)).isEqualTo(64);
    assertThat(Spacing.forProfile(new double[] {0, 8}, 128, 2)).isEqualTo(8);
    assertThat(Spacing.forProfile(new double[] {0, 1, 2, 3}, 128, 4)).isEqualTo(32);
    int blind = Spacing.blind(20, 128, 2);
    for (int delay = 1; delay <= 20; delay++) {
      assertThat(blind * delay % 128).as("no delay within the prefix aliases").isNotZero();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--modulation qpsk --receivers 2",
        "--modulation 16qam --time-correlation 0.5",
        "--symbols 3 --pairs 1 --spacing blind",
        "--symbols 1 --pairs 3 --rays 0,1,3 --spacing 10 --all-blocks --modulation qpsk"
      })
  void makesNoErrorsWithoutNoise(String arguments) {
    assertThat(STFBC.run(arguments, 50, 10).bitErrors()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "--spacing 7,must be even",
    "--spacing wide,'auto, blind'",
    "--spacing 128,lower spacing",
    "--spacing 66 --all-blocks,lower spacing",
    "--symbols 5 --modulation 16qam,lower symbols"
  })
  void impossibleLinksAreRefusedWithTheCure(String arguments, String cure) {
    STFBC.assertRefused(arguments, cure);
  }

  @Test
  void anEndlessListOfRaysIsRefused() {
    STFBC.assertRefused("--subcarriers 2048 --rays 0" + ",1".repeat(50_000), "at most 256");
  }
}
