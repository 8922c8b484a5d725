package io.coopsdr.phy.air.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import org.junit.jupiter.api.Test;

class AutocorrelationTest {
  @Test
  void extendingAHeadGivesWhatMeasuringTheWholeDoes() {
    IqBuffer x = new IqBuffer(300);
    new GaussianNoise(1).fill(x, 0, x.length(), 1);
    Autocorrelation head = new Autocorrelation(),
        whole = new Autocorrelation(),
        extended = new Autocorrelation();
    head.measure(x, 0, 110);
    whole.measure(x, 0, 300);
    extended.extend(head, 110, x, 300);
    assertThat(extended.values.i()).containsExactly(whole.values.i(), within(1e-5f));
    assertThat(extended.values.q()).containsExactly(whole.values.q(), within(1e-5f));
  }
}
