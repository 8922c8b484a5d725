package io.coopsdr.node.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.ForwardingRadio;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.stream.RecordingRadio;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectedRadioTest {
  private static final int SAMPLES = 1000;

  /** A crystal that is 10 kHz high hears a carrier at −10 kHz; antenna k has level and DC k + 1. */
  private static final class TwoAntennas extends ForwardingRadio {
    TwoAntennas() {
      super(new RecordingRadio(new RecordingRadio.Settings(1e6, false, SAMPLES), null, null));
    }

    @Override
    public int antennas() {
      return 2;
    }

    @Override
    public boolean receive(RxBlock block) {
      for (int antenna = 0; antenna < block.antennas(); antenna++) {
        IqBuffer samples = block.samples(antenna);
        for (int n = 0; n < SAMPLES; n++) {
          samples.i()[n] = (float) (0.1 * (antenna + 1) * (1 + Math.cos(0.02 * Math.PI * n)));
          samples.q()[n] = (float) (-0.1 * (antenna + 1) * Math.sin(0.02 * Math.PI * n));
        }
      }
      block.filled(0, SAMPLES);
      return true;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void everyAntennaLosesItsOwnDcAndTheCommonOffset(int wanted) throws IOException {
    try (Radio radio = new CorrectedRadio(new TwoAntennas(), 10e3)) {
      assertThat(radio.antennas()).isEqualTo(2);
      RxBlock block = new RxBlock(SAMPLES, wanted);
      radio.receive(block);
      for (int antenna = 0; antenna < wanted; antenna++) {
        for (int n = 0; n < SAMPLES; n++) {
          assertThat(block.samples(antenna).i()[n]).isCloseTo(0.1f * (antenna + 1), within(1e-4f));
          assertThat(block.samples(antenna).q()[n]).isCloseTo(0, within(1e-4f));
        }
      }
    }
  }
}
