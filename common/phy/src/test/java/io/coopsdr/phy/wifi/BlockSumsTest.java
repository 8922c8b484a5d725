package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class BlockSumsTest {
  @Test
  void vectorTwinAgreesWithThePlainOne() {
    Air air = new Air(1).gap(200).noise(0);
    float[] fast = new float[BlockSums.COUNT];
    float[] plain = new float[BlockSums.COUNT];
    for (int offset = 64; offset < 100; offset++) {
      BlockSums.compute(air.samples, offset, new float[BlockSums.SCRATCH], fast);
      BlockSums.computePlain(air.samples.i(), air.samples.q(), offset, plain);
      assertThat(fast).containsExactly(plain, within(1e-4f));
    }
  }
}
