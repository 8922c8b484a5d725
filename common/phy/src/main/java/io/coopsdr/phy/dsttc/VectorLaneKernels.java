package io.coopsdr.phy.dsttc;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. A row is one, two or four vectors; none needs a shuffle. */
final class VectorLaneKernels implements LaneKernels {
  private static final VectorSpecies<Float> S =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int WIDTH = S.length();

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
    int from = bStride * LANES;
    int to = outStride * LANES;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int left = aRow * LANES + lane;
      int right = bRow * LANES + lane;
      int sum = outRow * LANES + lane;
      int k = 0;
      for (; k + 4 <= count; k += 4) {
        fourDots(a, left, terms, b, right + k * from, from, out, sum + k * to, to);
      }
      for (; k < count; k++) {
        dot(a, left, terms, b, right + k * from, out, sum + k * to);
      }
    }
  }

  private static void dot(
      float[] a, int left, int terms, float[] b, int right, float[] out, int to) {
    FloatVector sum = fromArray(S, out, to);
    for (int t = 0; t < terms * LANES; t += LANES) {
      sum = fromArray(S, a, left + t).fma(fromArray(S, b, right + t), sum);
    }
    sum.intoArray(out, to);
  }

  /** Four sums share each load of {@code a} and hide the latency of the multiply-add. */
  private static void fourDots(
      float[] a, int left, int terms, float[] b, int right, int from, float[] out, int at, int to) {
    FloatVector sum0 = fromArray(S, out, at);
    FloatVector sum1 = fromArray(S, out, at + to);
    FloatVector sum2 = fromArray(S, out, at + 2 * to);
    FloatVector sum3 = fromArray(S, out, at + 3 * to);
    for (int t = 0; t < terms * LANES; t += LANES) {
      FloatVector tap = fromArray(S, a, left + t);
      sum0 = tap.fma(fromArray(S, b, right + t), sum0);
      sum1 = tap.fma(fromArray(S, b, right + from + t), sum1);
      sum2 = tap.fma(fromArray(S, b, right + 2 * from + t), sum2);
      sum3 = tap.fma(fromArray(S, b, right + 3 * from + t), sum3);
    }
    sum0.intoArray(out, at);
    sum1.intoArray(out, at + to);
    sum2.intoArray(out, at + 2 * to);
    sum3.intoArray(out, at + 3 * to);
  }

  @Override
  public void apply(RowMap map, float[] in, int inRow, float[] out, int outRow) {
    if (map.dense && map.terms == 2) {
      combineTwo(map.weights, in, inRow * LANES, out, outRow * LANES);
    } else if (map.dense && map.terms == 4) {
      combineFour(map.weights, in, inRow * LANES, out, outRow * LANES);
    } else {
      applySparse(map, in, inRow, out, outRow);
    }
  }

  private static void combineTwo(float[] weights, float[] in, int from, float[] out, int to) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      FloatVector a = fromArray(S, in, from + lane), b = fromArray(S, in, from + LANES + lane);
      for (int w = 0, at = to + lane; w != weights.length; w += 2, at += LANES) {
        b.fma(broadcast(S, weights[w + 1]), a.mul(weights[w])).intoArray(out, at);
      }
    }
  }

  private static void combineFour(float[] weights, float[] in, int from, float[] out, int to) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      FloatVector a = fromArray(S, in, from + lane), b = fromArray(S, in, from + LANES + lane);
      FloatVector c = fromArray(S, in, from + 2 * LANES + lane),
          d = fromArray(S, in, from + 3 * LANES + lane);
      for (int w = 0, at = to + lane; w != weights.length; w += 4, at += LANES) {
        FloatVector sum = b.fma(broadcast(S, weights[w + 1]), a.mul(weights[w]));
        sum = c.fma(broadcast(S, weights[w + 2]), sum);
        d.fma(broadcast(S, weights[w + 3]), sum).intoArray(out, at);
      }
    }
  }

  private static void applySparse(RowMap map, float[] in, int inRow, float[] out, int outRow) {
    int terms = map.terms;
    int stride = map.stride * LANES;
    float[] weights = map.weights;
    int[] firstRows = map.firstRows;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int i = 0;
      for (; i + 4 <= firstRows.length; i += 4) {
        fourSums(map, i, in, inRow * LANES + lane, out, (outRow + i) * LANES + lane);
      }
      for (; i < firstRows.length; i++) {
        int from = (inRow + firstRows[i]) * LANES + lane;
        FloatVector sum = FloatVector.zero(S);
        for (int t = 0; t < terms; t++) {
          sum = fromArray(S, in, from + t * stride).fma(broadcast(S, weights[i * terms + t]), sum);
        }
        sum.intoArray(out, (outRow + i) * LANES + lane);
      }
    }
  }

  /** Four outputs at once hide the latency of the multiply-add. */
  private static void fourSums(RowMap map, int first, float[] in, int from, float[] out, int to) {
    int terms = map.terms, stride = map.stride * LANES;
    float[] weights = map.weights;
    int a = from + map.firstRows[first] * LANES, b = from + map.firstRows[first + 1] * LANES;
    int c = from + map.firstRows[first + 2] * LANES, d = from + map.firstRows[first + 3] * LANES;
    FloatVector sum0 = FloatVector.zero(S), sum1 = sum0, sum2 = sum0, sum3 = sum0;
    for (int t = 0, w = first * terms, at = 0; t < terms; t++, w++, at += stride) {
      sum0 = fromArray(S, in, a + at).fma(broadcast(S, weights[w]), sum0);
      sum1 = fromArray(S, in, b + at).fma(broadcast(S, weights[w + terms]), sum1);
      sum2 = fromArray(S, in, c + at).fma(broadcast(S, weights[w + 2 * terms]), sum2);
      sum3 = fromArray(S, in, d + at).fma(broadcast(S, weights[w + 3 * terms]), sum3);
    }
    sum0.intoArray(out, to);
    sum1.intoArray(out, to + LANES);
    sum2.intoArray(out, to + 2 * LANES);
    sum3.intoArray(out, to + 3 * LANES);
  }

  @Override
  public void rotate(float[] in, int first, int count, double phase, double step, float[] out) {
    double stepCos = Math.cos(step);
    double stepSin = Math.sin(step);
    double cos = Math.cos(phase);
    double sin = Math.sin(phase);
    for (int n = 0; n < count; n++) {
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        FloatVector re = fromArray(S, in, 2 * (first + n) * LANES + lane);
        FloatVector im = fromArray(S, in, (2 * (first + n) + 1) * LANES + lane);
        re.mul((float) cos).sub(im.mul((float) sin)).intoArray(out, 2 * n * LANES + lane);
        re.mul((float) sin).add(im.mul((float) cos)).intoArray(out, (2 * n + 1) * LANES + lane);
      }
      double next = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = next;
    }
  }

  @Override
  public void forward(Trellis trellis, float[] branches, float[] labels, float[] metrics, int row) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      if (trellis.bits == 1) {
        butterflies(trellis.labels, branches, labels, metrics, row * LANES, lane);
      } else if (trellis.bits == 2) {
        fourWays(trellis.labels, branches, labels, metrics, row * LANES, lane);
      } else {
        manyWays(trellis.labels, trellis.bits, branches, labels, metrics, row * LANES, lane);
      }
    }
  }

  /** States p and p + half both lead to states 2p and 2p + 1. */
  private static void butterflies(
      int[] labelOf, float[] branches, float[] labels, float[] metrics, int from, int lane) {
    int size = labelOf.length * LANES;
    for (int p = 0; p < labelOf.length / 2; p++) {
      FloatVector low = fromArray(S, metrics, from + p * LANES + lane);
      FloatVector high = fromArray(S, metrics, from + size / 2 + p * LANES + lane);
      int even = 2 * p * LANES + lane;
      int odd = even + LANES;
      low.add(fromArray(S, branches, even))
          .max(high.add(fromArray(S, branches, size + even)))
          .add(fromArray(S, labels, labelOf[2 * p] * LANES + lane))
          .intoArray(metrics, from + size + even);
      low.add(fromArray(S, branches, odd))
          .max(high.add(fromArray(S, branches, size + odd)))
          .add(fromArray(S, labels, labelOf[2 * p + 1] * LANES + lane))
          .intoArray(metrics, from + size + odd);
    }
  }

  /** Four states, a quarter of the trellis apart, all lead to states 4p to 4p + 3. */
  private static void fourWays(
      int[] labelOf, float[] branches, float[] labels, float[] metrics, int from, int lane) {
    int size = labelOf.length * LANES, quarter = size / 4;
    for (int p = 0; p < labelOf.length / 4; p++) {
      int before = from + p * LANES + lane;
      FloatVector a = fromArray(S, metrics, before);
      FloatVector b = fromArray(S, metrics, before + quarter);
      FloatVector c = fromArray(S, metrics, before + 2 * quarter);
      FloatVector d = fromArray(S, metrics, before + 3 * quarter);
      for (int state = 4 * p; state < 4 * p + 4; state++) {
        int at = state * LANES + lane;
        FloatVector low =
            a.add(fromArray(S, branches, at)).max(b.add(fromArray(S, branches, size + at)));
        c.add(fromArray(S, branches, 2 * size + at))
            .max(d.add(fromArray(S, branches, 3 * size + at)))
            .max(low)
            .add(fromArray(S, labels, labelOf[state] * LANES + lane))
            .intoArray(metrics, from + size + at);
      }
    }
  }

  private static void manyWays(
      int[] labelOf,
      int bits,
      float[] branches,
      float[] labels,
      float[] metrics,
      int from,
      int lane) {
    int states = labelOf.length;
    for (int state = 0; state < states; state++) {
      FloatVector best = broadcast(S, UNREACHED);
      for (int oldest = 0; oldest < 1 << bits; oldest++) {
        int window = oldest * states + state;
        FloatVector before = fromArray(S, metrics, from + (window >> bits) * LANES + lane);
        best = best.max(before.add(fromArray(S, branches, window * LANES + lane)));
      }
      best.add(fromArray(S, labels, labelOf[state] * LANES + lane))
          .intoArray(metrics, from + (states + state) * LANES + lane);
    }
  }

  @Override
  public void backward(
      Trellis trellis, float[] branches, float[] labels, float[] later, float[] earlier) {
    if (trellis.bits == 1) {
      butterfliesBack(trellis.labels, branches, labels, later, earlier);
    } else {
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        fourWaysBack(trellis.labels, branches, labels, later, earlier, lane);
      }
    }
  }

  private static void fourWaysBack(
      int[] labelOf, float[] branches, float[] labels, float[] later, float[] earlier, int lane) {
    int size = labelOf.length * LANES;
    for (int p = 0; p < labelOf.length; p += 4) {
      int at = p * LANES + lane;
      FloatVector a = fromArray(S, later, at).add(fromArray(S, labels, labelOf[p] * LANES + lane));
      FloatVector b =
          fromArray(S, later, at + LANES).add(fromArray(S, labels, labelOf[p + 1] * LANES + lane));
      FloatVector c =
          fromArray(S, later, at + 2 * LANES)
              .add(fromArray(S, labels, labelOf[p + 2] * LANES + lane));
      FloatVector d =
          fromArray(S, later, at + 3 * LANES)
              .add(fromArray(S, labels, labelOf[p + 3] * LANES + lane));
      for (int oldest = 0; oldest < 4; oldest++) {
        int from = oldest * size + at;
        FloatVector low =
            a.add(fromArray(S, branches, from)).max(b.add(fromArray(S, branches, from + LANES)));
        c.add(fromArray(S, branches, from + 2 * LANES))
            .max(d.add(fromArray(S, branches, from + 3 * LANES)))
            .max(low)
            .intoArray(earlier, (oldest * size + p * LANES) / 4 + lane);
      }
    }
  }

  private static void butterfliesBack(
      int[] labelOf, float[] branches, float[] labels, float[] later, float[] earlier) {
    int size = labelOf.length * LANES;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      for (int p = 0; p < labelOf.length / 2; p++) {
        int even = 2 * p * LANES + lane;
        int odd = even + LANES;
        FloatVector zero =
            fromArray(S, later, even).add(fromArray(S, labels, labelOf[2 * p] * LANES + lane));
        FloatVector one =
            fromArray(S, later, odd).add(fromArray(S, labels, labelOf[2 * p + 1] * LANES + lane));
        zero.add(fromArray(S, branches, even))
            .max(one.add(fromArray(S, branches, odd)))
            .intoArray(earlier, p * LANES + lane);
        zero.add(fromArray(S, branches, size + even))
            .max(one.add(fromArray(S, branches, size + odd)))
            .intoArray(earlier, size / 2 + p * LANES + lane);
      }
    }
  }

  @Override
  public void contrast(
      int[] split, float[] forward, int row, float[] backward, float[] out, int outRow) {
    int half = split.length / 2;
    int from = row * LANES;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      FloatVector first = broadcast(S, UNREACHED);
      FloatVector second = first;
      for (int i = 0; i < half; i++) {
        int one = split[i] * LANES + lane;
        int other = split[half + i] * LANES + lane;
        first = first.max(fromArray(S, forward, from + one).add(fromArray(S, backward, one)));
        second = second.max(fromArray(S, forward, from + other).add(fromArray(S, backward, other)));
      }
      first.sub(second).intoArray(out, outRow * LANES + lane);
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
    float[] toLater = echo.toLater;
    float[] toEarlier = echo.toEarlier;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      for (int step = first; step < end; step++) {
        int later = (step * echo.relays + echo.later) * LANES + lane;
        int earlier = ((step - echo.lag) * echo.relays + echo.earlier) * LANES + lane;
        int at = step * LANES + lane;
        FloatVector g = fromArray(S, gram, gramRow * LANES + lane);
        FloatVector beliefA = fromArray(S, beliefs, later);
        FloatVector beliefB = fromArray(S, beliefs, earlier);
        FloatVector oldA = fromArray(S, toLater, at);
        FloatVector oldB = fromArray(S, toEarlier, at);
        FloatVector a = beliefA.mul(echo.firmness).sub(oldA);
        FloatVector b = beliefB.mul(echo.firmness).sub(oldB);
        FloatVector changeA = b.sub(g).abs().sub(b.add(g).abs()).mul(0.5f).sub(oldA).mul(gain);
        FloatVector changeB = a.sub(g).abs().sub(a.add(g).abs()).mul(0.5f).sub(oldB).mul(gain);
        oldA.add(changeA).intoArray(toLater, at);
        oldB.add(changeB).intoArray(toEarlier, at);
        beliefA.add(changeA).intoArray(beliefs, later);
        beliefB.add(changeB).intoArray(beliefs, earlier);
      }
    }
  }
}
