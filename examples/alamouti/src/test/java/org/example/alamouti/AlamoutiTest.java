package org.example.alamouti;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.kit.SchemeKit;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlamoutiTest {
  /** Asking the register also tests the services file, the name and the air id. */
  private final Scheme scheme = Schemes.named("alamouti");

  @TestFactory
  Stream<DynamicTest> passesTheKit() {
    return SchemeKit.checks(scheme).stream().map(check -> dynamicTest(check.name(), check::run));
  }

  /** Each QPSK bit is BPSK with half the energy, on maximal-ratio branches that share the power. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theBitErrorRateIsThatOfMaximalRatioCombining(int relays) {
    double snr = 10, branchSnr = snr / 2 / relays;
    double p = (1 - Math.sqrt(branchSnr / (1 + branchSnr))) / 2;
    double theory = relays == 1 ? p : p * p * (3 - 2 * p);

    ErrorCounts counts = new ErrorCounts();
    Options options = Options.parse(scheme.modelOptions(), "--rays 0,3,7 --relays " + relays);
    scheme.model(options).run(10 * Math.log10(snr), 1, 10_000, counts);
    assertEquals(theory, counts.rate(Figure.Metric.BER), 0.05 * theory);
  }
}
