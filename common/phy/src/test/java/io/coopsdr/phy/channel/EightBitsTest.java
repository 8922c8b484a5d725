package io.coopsdr.phy.channel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EightBitsTest {
  @Test
  void roundsToEvenAndClipsWhateverTheNeighboursAre() {
    for (float neighbour : new float[] {0, 1, -1.01f, -1e6f, Float.POSITIVE_INFINITY}) {
      for (int quarters = -600; quarters <= 600; quarters++) {
        byte[] steps = new byte[2];
        EightBits.pack(new float[] {quarters / 512f, neighbour}, 0, steps, 0, 2);
        assertThat(steps).containsExactly(nearest(quarters / 4.0), nearest(neighbour * 128.0));
      }
    }
  }

  private static int nearest(double steps) {
    return (int) Math.max(-128, Math.min(127, Math.rint(steps)));
  }
}
