package io.coopsdr.phy.dsttc;

/** The kernels without the Vector API: the fallback, and the oracle of their twin. */
final class PlainLaneKernels implements LaneKernels {
  @Override
  public void correlate(
      float[] a,
      int aRow,
      int terms,
      float[] b,
      int bRow,
      int bStride,
      float[] out,
      int outRow,
      int outStride,
      int count) {
    for (int k = 0; k < count; k++) {
      int to = (outRow + k * outStride) * LANES;
      for (int t = 0; t < terms; t++) {
        int left = (aRow + t) * LANES;
        int right = (bRow + k * bStride + t) * LANES;
        for (int lane = 0; lane < LANES; lane++) {
          out[to + lane] += a[left + lane] * b[right + lane];
        }
      }
    }
  }

  @Override
  public void apply(RowMap map, float[] in, int inRow, float[] out, int outRow) {
    LaneKernels.fill(out, outRow, map.outputs(), 0);
    for (int i = 0; i < map.outputs(); i++) {
      int to = (outRow + i) * LANES;
      for (int t = 0; t < map.terms; t++) {
        float weight = map.weights[i * map.terms + t];
        int from = (inRow + map.firstRows[i] + t * map.stride) * LANES;
        for (int lane = 0; lane < LANES; lane++) {
          out[to + lane] += weight * in[from + lane];
        }
      }
    }
  }

  @Override
  public void rotate(float[] in, int first, int count, double phase, double step, float[] out) {
    for (int n = 0; n < count; n++) {
      float cos = (float) Math.cos(phase + n * step);
      float sin = (float) Math.sin(phase + n * step);
      for (int lane = 0; lane < LANES; lane++) {
        float re = in[2 * (first + n) * LANES + lane];
        float im = in[(2 * (first + n) + 1) * LANES + lane];
        out[2 * n * LANES + lane] = re * cos - im * sin;
        out[(2 * n + 1) * LANES + lane] = re * sin + im * cos;
      }
    }
  }

  @Override
  public void forward(Trellis trellis, float[] branches, float[] labels, float[] metrics, int row) {
    int states = trellis.states;
    for (int state = 0; state < states; state++) {
      int to = (row + states + state) * LANES;
      for (int window = state; window < states << trellis.bits; window += states) {
        int from = (row + (window >> trellis.bits)) * LANES;
        int label = trellis.labels[state] * LANES;
        for (int lane = 0; lane < LANES; lane++) {
          float path =
              metrics[from + lane] + branches[window * LANES + lane] + labels[label + lane];
          metrics[to + lane] = window == state ? path : Math.max(metrics[to + lane], path);
        }
      }
    }
  }

  @Override
  public void backward(
      Trellis trellis, float[] branches, float[] labels, float[] later, float[] earlier) {
    for (int window = 0; window < trellis.states << trellis.bits; window++) {
      int state = window % trellis.states;
      int label = trellis.labels[state] * LANES;
      int to = (window >> trellis.bits) * LANES;
      for (int lane = 0; lane < LANES; lane++) {
        float path =
            later[state * LANES + lane] + labels[label + lane] + branches[window * LANES + lane];
        earlier[to + lane] =
            window % (1 << trellis.bits) == 0 ? path : Math.max(earlier[to + lane], path);
      }
    }
  }

  @Override
  public void contrast(
      int[] split, float[] forward, int row, float[] backward, float[] out, int outRow) {
    int half = split.length / 2;
    for (int lane = 0; lane < LANES; lane++) {
      float first = UNREACHED;
      float second = UNREACHED;
      for (int i = 0; i < half; i++) {
        int one = split[i] * LANES + lane;
        int other = split[half + i] * LANES + lane;
        first = Math.max(first, forward[row * LANES + one] + backward[one]);
        second = Math.max(second, forward[row * LANES + other] + backward[other]);
      }
      out[outRow * LANES + lane] = first - second;
    }
  }

  @Override
  public void exchange(
      FarEchoes.Echo echo,
      float[] gram,
      int gramRow,
      float gain,
      float[] beliefs,
      int first,
      int end) {
    for (int step = first; step < end; step++) {
      int later = (step * echo.relays + echo.later) * LANES;
      int earlier = ((step - echo.lag) * echo.relays + echo.earlier) * LANES;
      for (int lane = 0; lane < LANES; lane++) {
        int at = step * LANES + lane;
        float g = gram[gramRow * LANES + lane];
        float a = echo.firmness * beliefs[later + lane] - echo.toLater[at];
        float b = echo.firmness * beliefs[earlier + lane] - echo.toEarlier[at];
        float toLater = gain * (0.5f * (Math.abs(b - g) - Math.abs(b + g)) - echo.toLater[at]);
        float toEarlier = gain * (0.5f * (Math.abs(a - g) - Math.abs(a + g)) - echo.toEarlier[at]);
        echo.toLater[at] += toLater;
        echo.toEarlier[at] += toEarlier;
        beliefs[later + lane] += toLater;
        beliefs[earlier + lane] += toEarlier;
      }
    }
  }
}
