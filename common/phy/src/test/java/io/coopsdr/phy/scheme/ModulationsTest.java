package io.coopsdr.phy.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.kit.TestBranch;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The air codes of the modes, on channels that the detector is told. */
class ModulationsTest {
  private static AirCode code(String name, int relays, Constellation modulation) {
    Scheme scheme = Schemes.named(name);
    return scheme.airCode(relays, new Options(scheme.airOptions(), Map.of()), modulation);
  }

  /** The offsets are in subcarriers between one relay and the next. */
  @ParameterizedTest
  @CsvSource({
    "sf, QAM16, 1, 1, 0",
    "sf, QAM64, 2, 2, 0",
    "sf, QAM64, 2, 2, 0.4",
    "sf, QAM16, 3, 3, 0.3",
    "sf, QAM16, 4, 4, 0",
    "stfbc, QAM64, 2, 2, 0",
    "stfbc, QAM64, 2, 1, 0",
    "stfbc, QAM16, 2, 2, 0.1",
    "zp, QAM16, 2, 2, 0",
    "zp, QAM64, 8, 8, 0",
    "zp, QAM64, 2, 1, 0",
    "dsttc, QPSK, 1, 1, 0",
    "dsttc, QPSK, 2, 2, 0",
    "dsttc, QPSK, 2, 2, 0.3",
    "dsttc, QPSK, 3, 3, 0"
  })
  void hardlyABitIsWrongOnAQuietChannel(
      String name, Constellation modulation, int relays, int heard, double offset) {
    AirCode code = code(name, relays, modulation);
    TestBranch branch =
        new TestBranch(code, AirChecks.randomBits(2 * code.segmentBits(), 1), 2e-4, 2);
    double gain = 1 / Math.sqrt(heard);
    for (int role = relays - heard; role < relays; role++) {
      branch.add(role, role * offset / 64, 0.3 * role, 0.8 * gain, 0.5 * gain, 1.5, 0, 0.2 * gain);
    }
    assertThat(branch.wrongBits()).isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0", "1"})
  void eitherRelayAloneCarriesAWholeBlockOfSf(int role) {
    AirCode code = code("sf", 2, Constellation.QAM16);
    TestBranch branch = new TestBranch(code, AirChecks.randomBits(code.segmentBits(), 1), 2e-4, 2);
    assertThat(branch.add(role, 0, 0.4, 0.6, 0.8).wrongBits()).isZero();
  }
}
