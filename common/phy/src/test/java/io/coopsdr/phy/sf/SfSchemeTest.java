package io.coopsdr.phy.sf;

import static io.coopsdr.phy.scheme.Figure.Metric.SER;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.RankCriterion;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.ModelChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SfSchemeTest {
  private static final ModelChecks SF = new ModelChecks("sf", 0.13);

  /** The values come from an independent NumPy implementation. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --subcarriers 8 --rays 0,2 --modulation bpsk --detector ml                | 6  | 4000 | 0.0207 | 0.043
          --subcarriers 8 --rays 0,2 --modulation bpsk --detector ml --cfo 0.6,-0.4 | 10 | 6000 | 0.00773 | 0.056
          --detector zf-ml               | 10 | 800 | 0.0424 | 0.023
          --detector zf-ml --cfo-max 0.2 | 10 | 400 | 0.045  | 0.022
          --detector direct --cfo-max 0.2 | 20 | 1500 | 0.00732 | 0.036
          """)
  void matchesTheReferenceCurves(
      String arguments, double snrDb, int frames, double ser, double sigma) {
    SF.assertRate(SF.run(arguments, snrDb, frames), SER, ser, sigma);
  }

  /** Theorem 1 and its counterexample, then Theorem 3 and its counterexample, for N = 8. */
  @ParameterizedTest
  @CsvSource({
    "PLAIN,0,0,4",
    "PLAIN,0.49,-0.49,4",
    "PLAIN,0.6,-0.4,3",
    "PERMUTED,0.6,-0.4,4",
    "PERMUTED,1.4,-0.6,4",
    "PERMUTED,1.6,-1.4,3"
  })
  void diversityByRank(SfLayout layout, double first, double second, int order) {
    int diversity =
        RankCriterion.diversity(
            Precoder.vandermonde(4, Constellation.BPSK),
            layout.map(8, 2, 2, 0),
            8,
            new int[] {0, 2},
            new double[] {first, second},
            false);
    assertThat(diversity).isEqualTo(order);
  }

  @Test
  void threeRelaysWithAPaddedSymbolKeepFullDiversity() {
    ToneMap map = SfLayout.PLAIN.map(8, 3, 2, 0);
    assertThat(map.cells().stream().map(Cell::tone)).containsExactly(0, 1, 2, 3, 4, 5);
    Precoder precoder = Precoder.vandermonde(6, Constellation.BPSK);
    assertThat(RankCriterion.diversity(precoder, map, 8, new int[] {0, 1}, new double[3], false))
        .isEqualTo(6);
  }

  @Test
  void z2LeavesThePapersFourTonesEmpty() {
    assertThat(SfLayout.PERMUTED.map(64, 2, 2, 2).cells().stream().map(Cell::tone))
        .hasSize(60)
        .doesNotHaveDuplicates()
        .doesNotContain(30, 31, 62, 63);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --detector zf-ml-zn --cfo 0.6,-0.4
          --detector zf-ml-pic --cfo 1.6,-1.4
          --detector zf-ml-pic --cfo-max 1.4 --spread --rotation nested
          --relays 3 --rays 0,1,2 --cfo-max 0.3
          --relays 4 --gamma 1 --modulation 16qam --subcarriers 18 --cfo-max 0.1
          --subcarriers 16 --detector ml --cfo-max 0.8 --rays 0,3
          --relays 1 --cfo 0.7
          """)
  void makesNoErrorsWithoutNoise(String arguments) {
    assertThat(SF.run(arguments, 60, 10).bitErrors()).isZero();
  }

  @Test
  void aRunDependsOnItsArgumentsAlone() {
    SF.assertRunDependsOnItsArgumentsAlone(
        "--subcarriers 16 --detector zf-ml-pic --cfo-max 0.9", 5, 40);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --detector zf-ml --cfo 0.6,-0.4      | zf-ml-zn, zf-ml-pic or ml
          --detector zf-ml-zn --cfo 1.6,-1.4   | raise unused
          --detector ml --cfo-max 0.1          | fewer subcarriers
          --detector zf-ml-pic --cfo-max 9     | smaller offsets
          --cfo 0.1                            | one for each
          --cfo 0.1,0.2 --cfo-max 0.3          | only one
          --subcarriers 3                      | at least 4 subcarriers
          --relays 9 --modulation 16qam        | lower relays
          """)
  void impossibleLinksAreRefusedWithTheCure(String arguments, String cure) {
    SF.assertRefused(arguments, cure);
  }
}
