package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.SIZE;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.SUMMED;
import static io.coopsdr.phy.air.internal.acquire.ChirpSearch.WINDOWS;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class WindowSumsTest {
  @Test
  void kernelsMatchTheirPlainTwins() {
    IqBuffer rows = new IqBuffer(SIZE + SUMMED);
    new GaussianNoise(1).fill(rows, 0, rows.length(), 1);
    float[] actual = new float[WINDOWS], expected = new float[WINDOWS];
    WindowSums.addEnergies(rows, 3, 50, actual);
    WindowSums.addEnergiesPlain(rows.i(), rows.q(), 3, 50, expected);
    assertThat(actual).isEqualTo(expected);
    float[] power = new float[rows.length()], weight = Arrays.copyOf(actual, WINDOWS + SUMMED);
    Samples.magnitudeSquared(rows, 0, power, 0, power.length);
    WindowSums.peaks(power, weight, actual);
    WindowSums.peaksPlain(power, weight, expected);
    assertThat(actual).isEqualTo(expected);
  }
}
