package io.coopsdr.phy.zp;

import static io.coopsdr.phy.scheme.Figure.Metric.BER;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.ModelChecks;
import io.coopsdr.phy.scheme.Options;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZpModelTest {
  private static final ModelChecks ZP = new ModelChecks("zp", 0.07);

  /** The values and their relative errors come from an independent NumPy implementation. */
  @ParameterizedTest
  @CsvSource({
    "--groups 1 --group-size 1, 10, 0.0425, 0.029",
    "--groups 1 --group-size 1, 20, 0.00387, 0.04",
    "--groups 1 --group-size 4, 20, 0.0013, 0.042",
    "--groups 1 --group-size 4 --equalizer fast-zf, 20, 0.00574, 0.036",
    "--groups 2 --group-size 4, 15, 0.0013, 0.035"
  })
  void agreesWithTheReference(String arguments, double snrDb, double ber, double relativeSigma) {
    ZP.assertRate(ZP.run(arguments + " --symbols 1", snrDb, 4000), BER, ber, relativeSigma);
  }

  /** QPSK with maximal-ratio combining of two flat Rayleigh branches, each at 5 dB per symbol. */
  @ParameterizedTest
  @CsvSource({
    "--groups 2, 8.0103",
    "--groups 2 --equalizer fast-zf --cfo=0.4;-0.3, 8.0103",
    "--time-spreading --tfc 1 --equalizer mmse, 5",
    "--groups 2 --layout ecma, 7.8018"
  })
  void agreesWithTheoryOnFlatFading(String arguments, double snrDb) {
    double perBit = Math.pow(10, 0.5) / 2;
    double p = (1 - Math.sqrt(perBit / (1 + perBit))) / 2;
    String flat = arguments.replace(';', ',') + " --group-size 1 --taps 1 --symbols 1";
    ZP.assertRate(ZP.run(flat, snrDb, 4000), BER, p * p * (3 - 2 * p), 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--groups 2 --cfo 0.3,-1.5 --modulation dcm --layout ecma --tfc 2 --channel cm2 --draws 20",
        "--group-size 8",
        "--group-size 8 --overflow wrap --equalizer mmse",
        "--group-size 8 --overflow wrap --equalizer fast-zf",
        "--group-size 4 --overflow spill",
        "--relays 7 --failed 1,2,6 --draws 30 --keep 3"
      })
  void makesNoErrorsWithoutNoise(String arguments) {
    assertThat(ZP.run(arguments, 80, 16).bitErrors()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--group-size 8 --overflow spill", "--groups 2 --cfo 0.2,-0.2 --uncompensated"})
  void unmodelledInterferenceLeavesAFloor(String arguments) {
    assertThat(ZP.run(arguments, 80, 16).bitErrors()).isPositive();
  }

  @Test
  void regroupingReleasesABand() {
    String failed = "--relays 8 --failed 1,2,5,7";
    assertThat(ZP.model(failed).notes()).singleElement().asString().contains("2 of 2");
    assertThat(ZP.model(failed + " --regroup").notes())
        .singleElement()
        .asString()
        .contains("1 of 2");
    assertThat(ZP.run(failed + " --regroup", 10, 16))
        .usingRecursiveComparison()
        .isEqualTo(ZP.run("--groups 1 --group-size 4", 10, 16));
    assertThat(ZP.model("--relays 5 --taps 16").notes().get(0)).contains("3 of 3");
  }

  @Test
  void hoppingGroupsNeverShareABand() {
    for (int number = 1; number <= TimeFrequencyCode.COUNT; number++) {
      TimeFrequencyCode code = new TimeFrequencyCode(number);
      for (int slot = 0; slot < 6; slot++) {
        int now = slot;
        assertThat(IntStream.range(0, 3).map(group -> code.band(group, now)))
            .containsExactlyInAnyOrder(0, 1, 2);
      }
    }
    assertThat(IntStream.range(0, 7).map(slot -> new TimeFrequencyCode(4).band(0, slot) + 1))
        .containsExactly(1, 1, 3, 3, 2, 2, 1);
  }

  @Test
  void aRunDependsOnItsArgumentsAlone() {
    ZP.assertRunDependsOnItsArgumentsAlone("--groups 2", 8, 21);
  }

  @Test
  void everyCurveOfTheFiguresIsAValidSetUp() {
    assertThat(ZP.scheme().figures()).extracting(Figure::number).containsExactly(3, 4, 5, 6);
    assertThat(ZP.scheme().figures().stream().flatMap(figure -> figure.curves().stream()))
        .allSatisfy(
            curve ->
                assertThat(new ZpSetup(Options.parse(ZpSetup.OPTIONS, curve.arguments())).roles)
                    .isNotEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "--group-size 11 --taps 16, lower --group-size",
    "--groups 2 --cfo 0.1, one for each of the 2 groups",
    "--groups 2 --relays 8, leave out",
    "--group-size 1 --failed 1, at least one",
    "--keep 50 --draws 10, raise --draws",
    "--draws 20000 --taps 128 --tfc 1, lower --draws to 10416",
    "--overflow spill --tfc 1, fixed band"
  })
  void refusesImpossibleSetUps(String arguments, String cure) {
    ZP.assertRefused(arguments, cure);
  }
}
