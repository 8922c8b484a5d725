package io.coopsdr.phy.dsp;

import static io.coopsdr.phy.dsp.Signals.assertFollows;
import static io.coopsdr.phy.dsp.Signals.at;
import static io.coopsdr.phy.dsp.Signals.phasor;
import static io.coopsdr.phy.dsp.Signals.random;
import static io.coopsdr.phy.dsp.Signals.sum;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

class FftTest {
  @Test
  void singleTransformsMatchTheDefinition() {
    for (int size : new int[] {1, 2, 3, 5, 8, 45, 64, 100, 128, 160, 4096}) {
      IqBuffer x = random(size + 1, size), out = new IqBuffer(size + 2);
      Fft fft = new Fft(size);
      fft.forward(x, 1, out, 2);
      assertFollows(
          out,
          2,
          Math.min(size, 12),
          1e-5 * Math.sqrt(size),
          k -> sum(size, n -> at(x, n + 1).multiply(phasor(-1.0 * k * n / size))));
      fft.inverse(out, 2, out, 0);
      assertFollows(out, 0, size, 1e-5 * size, n -> at(x, n + 1).multiply(size));
    }
  }

  @Test
  void batchesMatchTheDefinitionInEveryLane() {
    for (int size : new int[] {8, 30, 64}) {
      for (int batch : new int[] {3, 16, 21}) {
        IqBuffer x = random(size * batch, 1), lanes = random(size * batch, 1);
        IqBuffer roots = Signals.of(size, n -> phasor(-1.0 * n / size));
        Fft fft = new Fft(size);
        fft.forward(lanes, batch);
        assertFollows(
            lanes,
            0,
            size * batch,
            1e-4,
            m ->
                sum(
                    size,
                    n -> at(x, n * batch + m % batch).multiply(at(roots, m / batch * n % size))));
        fft.inverse(lanes, batch);
        assertFollows(lanes, 0, size * batch, 1e-3, m -> at(x, m).multiply(size));
      }
    }
  }

  @Test
  void gatherAndScatterMoveExactlyTheirBlocks() {
    for (int length : new int[] {5, 8, 16, 53}) {
      for (int count : new int[] {1, 8, 16, 27}) {
        int stride = length + 3, batch = count + 1, total = 2 + (count - 1) * stride + length;
        IqBuffer x = random(total, 1),
            lanes = new IqBuffer(length * batch),
            back = new IqBuffer(total);
        Transpose.gather(x, 2, stride, length, count, lanes, batch);
        assertFollows(
            lanes,
            0,
            length * batch,
            0,
            m -> m % batch < count ? at(x, 2 + m % batch * stride + m / batch) : Complex.ZERO);
        Transpose.scatter(lanes, batch, length, count, back, 2, stride);
        assertFollows(
            back, 0, total, 0, n -> n >= 2 && (n - 2) % stride < length ? at(x, n) : Complex.ZERO);
      }
    }
  }

  @Test
  void refusesWhatItCannotDo() {
    assertThatThrownBy(() -> new Fft(14)).hasMessageContaining("2, 3 and 5");
    assertThatThrownBy(() -> new Fft(8).forward(new IqBuffer(15), 2))
        .hasMessageContaining("do not fit");
  }
}
