package io.coopsdr.phy.kit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirChecks;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Reception;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemeKitTest {
  @TestFactory
  Stream<DynamicTest> everySchemePasses() {
    return Schemes.all().stream()
        .flatMap(
            scheme ->
                SchemeKit.checks(scheme).stream()
                    .map(check -> dynamicTest(scheme.name() + ", " + check.name(), check::run)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LOUD         | has a mean power of
          OFF_CENTRE   | of its power out of band
          OVERRUNS     | wrote outside its segments
          WRONG_SIGN   | of the bits are wrong at 40 dB
          TOO_SURE     | best if multiplied by 0.
          ONE_BRANCH   | wrong with two branches
          SPOILS_INPUT | the detector changed it
          """)
  void aFaultIsFoundAndNamed(Fault fault, String message) {
    AirCode code = new Faulty(AirChecks.code("stfbc", 2, ""), fault);
    var checks = new AirCodeChecks("", 2, () -> code).all();
    // A detector that changes its input would upset the checks before the one that is meant for it.
    var meant = fault == Fault.SPOILS_INPUT ? checks.subList(5, 6) : checks;
    assertThatThrownBy(() -> meant.forEach(Check::run))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(message);
  }

  enum Fault {
    LOUD,
    OFF_CENTRE,
    OVERRUNS,
    WRONG_SIGN,
    TOO_SURE,
    ONE_BRANCH,
    SPOILS_INPUT
  }

  private record Faulty(AirCode code, Fault fault) implements AirCode {
    @Override
    public int segmentBits() {
      return code.segmentBits();
    }

    @Override
    public int segmentSamples() {
      return code.segmentSamples();
    }

    @Override
    public int windowSamples() {
      return code.windowSamples();
    }

    @Override
    public double maxCfoSpreadCyclesPerSample() {
      return code.maxCfoSpreadCyclesPerSample();
    }

    @Override
    public void modulate(
        int role, byte[] bits, int segments, IqBuffer out, int offset, int stride) {
      code.modulate(role, bits, segments, out, offset, stride);
      switch (fault) {
        case LOUD -> Samples.scale(out, offset, segmentSamples(), 1.4f);
        case OFF_CENTRE -> Mixer.rotate(out, offset, segmentSamples(), 0.1, 0);
        case OVERRUNS -> out.clear(offset + segmentSamples(), 1);
        default -> {}
      }
    }

    @Override
    public void demodulate(Reception reception, float[] llrs) {
      var first = reception.branches().subList(0, 1);
      code.demodulate(
          fault == Fault.ONE_BRANCH ? new Reception(reception.segments(), first) : reception, llrs);
      for (int n = 0; n < llrs.length; n++) {
        llrs[n] *= fault == Fault.WRONG_SIGN ? -1 : fault == Fault.TOO_SURE ? 2 : 1;
      }
      if (fault == Fault.SPOILS_INPUT) {
        first.get(0).samples().clear(100, 100);
      }
    }
  }
}
