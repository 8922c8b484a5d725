package io.coopsdr.phy.dsttc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.ModelChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DsttcModelTest {
  private static final ModelChecks DSTTC = new ModelChecks("dsttc", 0.14);

  private static double fer(String arguments, double snrDb, int frames) {
    return DSTTC.run(arguments, snrDb, frames).rate(Figure.Metric.FER);
  }

  /** The figures come from an independent NumPy simulation, with its relative standard error. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--generators 5,7 --max-delay 0 | 8 | 0.0671 | 0.022",
        "--generators 5,7 --max-delay 0 | 12 | 0.00545 | 0.05",
        "--generators 5,7 --max-delay 2 | 8 | 0.0538 | 0.025",
        "--generators 4,1 --max-delay 2 | 8 | 0.153 | 0.015",
        "--generators 4,1 --max-delay 2 | 16 | 0.00201 | 0.05"
      })
  void agreesWithTheReferenceCurves(String arguments, double snrDb, double fer, double sigma) {
    DSTTC.assertRate(DSTTC.run(arguments, snrDb, 40_000), Figure.Metric.FER, fer, sigma);
  }

  /** One relay of a pure delay code is plain BPSK, whatever the others would have sent. */
  @Test
  void aLoneRelayOnOnePathHasRayleighsBitErrorRate() {
    String lone = "--generators 4,1 --active 2 --profiles 1:1,0:0:5";
    assertThat(DSTTC.run(lone, 10, 20_000).rate(Figure.Metric.BER))
        .isCloseTo(0.5 * (1 - Math.sqrt(10.0 / 11)), withinPercentage(6));
  }

  @Test
  void fixedDelaysShowWhereDelayDiversityFails() {
    assertThat(fer("--generators delay-diversity --delays 5,3", 16, 5000))
        .isGreaterThan(5 * fer("--generators delay-diversity --delays 0,2", 16, 5000));
  }

  /** With no noise in phase II, a frame is lost just when both relays miss it. */
  @Test
  void relaysFailIndependentlyInPhaseOne() {
    double miss = fer("--relays 1", 8, 10_000);
    assertThat(fer("--snr-sr 8", 70, 10_000)).isCloseTo(miss * miss, withinPercentage(10));
  }

  @Test
  void aReducedSearchIsAnnouncedAndNearlyAsGood() {
    String reduced = "--max-states 16 --survivors 16";
    assertThat(DSTTC.model("").notes()).isEmpty();
    assertThat(DSTTC.model(reduced).notes())
        .singleElement()
        .asString()
        .contains("reduced-state", "2^5 states");
    assertThat(DSTTC.run(reduced, 6, 1000).frameErrors())
        .isCloseTo(DSTTC.run("", 6, 1000).frameErrors(), withinPercentage(10));
  }

  @Test
  void tableOneIsSearchedExactlyAndDecodesWithoutNoise() {
    for (PublishedCodes.Entry entry : PublishedCodes.TABLE_I) {
      String arguments = "--relays " + entry.code().relays() + " --taps " + entry.taps();
      assertThat(DSTTC.model(arguments).notes()).isEmpty();
      assertThat(DSTTC.run(arguments, 40, 16).bitErrors()).isZero();
    }
  }

  @Test
  void everyModulationDecodesWithoutNoise() {
    for (SymbolMap modulation : SymbolMap.values()) {
      ErrorCounts counts = DSTTC.run("--modulation " + modulation, 60, 20);
      assertThat(counts.bits()).isEqualTo(20 * 60);
      assertThat(counts.bitErrors()).as("%s", modulation).isZero();
    }
  }

  @Test
  void aRunDependsOnItsArgumentsAlone() {
    DSTTC.assertRunDependsOnItsArgumentsAlone("--snr-sr 10", 5, 101);
  }

  @Test
  void everyCurveOfEveryFigureIsAnExactModel() {
    assertThat(DSTTC.scheme().figures()).extracting(Figure::number).containsExactly(3, 4, 5, 6, 7);
    assertThat(DSTTC.scheme().figures())
        .flatExtracting(Figure::curves)
        .allSatisfy(curve -> assertThat(DSTTC.model(curve.arguments()).notes()).isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--generators 5,9 | octal",
        "--generators 5,7 --relays 3 | need 3 generators",
        "--relays 4 --taps 4 | Table I has no code",
        "--delays 1,2,3 | give 2 delays",
        "--profiles 0:0 | not all zero",
        "--profiles 1,1,1 | 1 profile or 2",
        "--active 3 | from 1 to 2",
        "--modulation 8psk --frame-bits 64 | multiple of the 3 bits",
        "--modulation 64qam --max-delay 20 | past the limit",
        "--generators 1,1,1,1,1,1,1,1 --modulation 8psk --max-delay 4 --max-states 32768 | 64 MB",
        "--relays 4 --taps 3 --frame-bits 30000 | 64 MB"
      })
  void impossibleLinksAreRefusedWithTheCause(String arguments, String cause) {
    DSTTC.assertRefused(arguments, cause);
  }
}
