package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BlockSumsTest {
  @Test
  void vectorTwinAgreesWithThePlainOne() {
    Air air = new Air(1).gap(2000).noise(0);
    BlockSums fast = new BlockSums(), plain = new BlockSums();
    BlockWindows fastWindows = new BlockWindows(), plainWindows = new BlockWindows(false);
    Coherence actual = new Coherence(1), expected = new Coherence(1);
    for (int offset = 67, blocks = 3; offset < 1700; offset += ++blocks * BlockSums.BLOCK) {

      fast.compute(air.samples, offset, BlockSums.BATCH);
      for (int lane = 0; lane < BlockSums.BATCH; lane++) {
        plain.computePlain(air.samples.i(), air.samples.q(), offset + lane * BlockSums.BLOCK, lane);
      }
      assertThat(fast.sums).isEqualTo(plain.sums);
      fastWindows.advance(blocks, fast.sums);
      plainWindows.advance(blocks, plain.sums);
      for (int block = 0; block < BlockSums.BATCH; block++) {
        fastWindows.shortLag.show(block, actual);
        plainWindows.shortLag.show(block, expected);
        assertThat(actual).usingRecursiveComparison().isEqualTo(expected);
        fastWindows.longLag.show(block, actual);
        plainWindows.longLag.show(block, expected);
        assertThat(actual).usingRecursiveComparison().isEqualTo(expected);
      }
    }
  }
}
