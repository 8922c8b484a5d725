package io.coopsdr.phy.dsttc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DsttcModelTest {
  private static final DsttcScheme SCHEME = new DsttcScheme();

  private static LinkModel model(String arguments) {
    return SCHEME.model(Options.parse(SCHEME.modelOptions(), arguments));
  }

  private static ErrorCounts run(LinkModel model, double snrDb, int frames) {
    ErrorCounts counts = new ErrorCounts();
    model.run(snrDb, 1, frames, counts);
    return counts;
  }

  private static double fer(String arguments, double snrDb, int frames) {
    return run(model(arguments), snrDb, frames).rate(Figure.Metric.FER);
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
    int frames = 40_000;
    double bothSigmas = fer * Math.sqrt(sigma * sigma + 1 / (fer * frames));
    assertThat(fer(arguments, snrDb, frames)).isCloseTo(fer, within(3 * bothSigmas));
  }

  /** One relay of a pure delay code is plain BPSK, whatever the others would have sent. */
  @Test
  void aLoneRelayOnOnePathHasRayleighsBitErrorRate() {
    LinkModel model = model("--generators 4,1 --active 2 --profiles 1:1,0:0:5");
    assertThat(run(model, 10, 20_000).rate(Figure.Metric.BER))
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
    LinkModel exact = model("");
    LinkModel reduced = model("--max-states 16 --survivors 16");
    assertThat(exact.notes()).isEmpty();
    assertThat(reduced.notes()).singleElement().asString().contains("reduced-state", "2^5 states");
    assertThat(run(reduced, 6, 1000).frameErrors())
        .isCloseTo(run(exact, 6, 1000).frameErrors(), withinPercentage(10));
  }

  @Test
  void tableOneIsSearchedExactlyAndDecodesWithoutNoise() {
    for (PublishedCodes.Entry entry : PublishedCodes.TABLE_I) {
      LinkModel model = model("--relays " + entry.code().relays() + " --taps " + entry.taps());
      assertThat(model.notes()).isEmpty();
      assertThat(run(model, 40, 16).bitErrors()).isZero();
    }
  }

  @Test
  void everyModulationDecodesWithoutNoise() {
    for (String modulation : SymbolMap.spellings()) {
      ErrorCounts counts = run(model("--modulation " + modulation), 60, 20);
      assertThat(counts.bits()).isEqualTo(20 * 60);
      assertThat(counts.bitErrors()).as(modulation).isZero();
    }
  }

  @Test
  void aRunDependsOnItsArgumentsAlone() {
    LinkModel model = model("--snr-sr 10");
    ErrorCounts first = run(model, 5, 101);
    run(model, 0, 7);
    assertThat(run(model, 5, 101)).usingRecursiveComparison().isEqualTo(first);
  }

  @Test
  void everyCurveOfEveryFigureIsAnExactModel() {
    assertThat(SCHEME.figures()).extracting(Figure::number).containsExactly(3, 4, 5, 6, 7);
    assertThat(SCHEME.figures())
        .flatExtracting(Figure::curves)
        .allSatisfy(curve -> assertThat(model(curve.arguments()).notes()).isEmpty());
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
        "--relays 4 --taps 3 --frame-bits 30000 | 64 MB"
      })
  void impossibleLinksAreRefusedWithTheCause(String arguments, String cause) {
    assertThatThrownBy(() -> model(arguments))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
