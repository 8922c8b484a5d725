package io.coopsdr.phy.dsttc;

import java.util.HashMap;
import java.util.Map;

/**
 * The joint trellis of the code and the channel. A state is the last {@code memory + lags} inputs,
 * newest lowest. A branch is a window one input longer: it leaves state {@code window >> bits} and
 * enters state {@code window % states}. A state's label names what the relays sent on entering it.
 */
final class Trellis {
  /** How many symbols back the channel couples the newest one to; at least 1. */
  final int lags;

  final int bits;
  final int dimensions;
  final int memory;
  final int states;
  final int[] labels;

  /** From one step's matched-filter outputs z to each label's metric, zᵀx. */
  final RowMap labelMetrics;

  /** From the couplings G to −xᵀG_l for each label x and lag l, halved at lag 0. */
  final RowMap labelCouplings;

  /** From those to each branch's metric, −½·x_kᵀG_0·x_k − Σ_l x_kᵀG_l·x_(k−l). */
  final RowMap branchMetrics;

  Trellis(Encoder encoder, int lags) {
    this.lags = lags;
    bits = encoder.bits();
    dimensions = encoder.dimensions();
    memory = encoder.memory() + lags;
    states = 1 << (bits * memory);
    labels = new int[states];
    Map<Long, Integer> known = new HashMap<>();
    for (int state = 0; state < states; state++) {
      long symbols = 0;
      for (int relay = 0; relay < encoder.relays(); relay++) {
        symbols = (symbols << bits) | encoder.symbol(relay, state);
      }
      known.putIfAbsent(symbols, known.size());
      labels[state] = known.getOrDefault(symbols, 0);
    }
    labelMetrics = new RowMap(known.size(), dimensions);
    for (int state = 0; state < states; state++) {
      encoder.send(state, labelMetrics.weights, labels[state] * dimensions, 1);
    }
    labelCouplings = labelCouplings(labelMetrics.weights, known.size());
    branchMetrics = branchMetrics(encoder);
  }

  /** Rows of coupling per dimension: one for each lag, oldest first, and each dimension. */
  int pitch() {
    return (lags + 1) * dimensions;
  }

  /** Writes the state metrics of a path's known end to the first rows. */
  void startInStateZero(float[] metrics) {
    LaneKernels.fill(metrics, 0, 1, 0);
    LaneKernels.fill(metrics, 1, states - 1, LaneKernels.UNREACHED);
  }

  private RowMap labelCouplings(float[] points, int labelCount) {
    RowMap map = new RowMap(labelCount * pitch(), dimensions, pitch());
    for (int row = 0; row < map.outputs(); row++) {
      map.firstRows[row] = row % pitch();
      float sign = row % pitch() / dimensions == lags ? -0.5f : -1f;
      for (int d = 0; d < dimensions; d++) {
        map.weights[row * dimensions + d] = sign * points[row / pitch() * dimensions + d];
      }
    }
    return map;
  }

  private RowMap branchMetrics(Encoder encoder) {
    RowMap map = new RowMap(states << bits, pitch(), 1);
    for (int window = 0; window < map.outputs(); window++) {
      map.firstRows[window] = labels[window % states] * pitch();
      for (int lag = 0; lag <= lags; lag++) {
        int offset = window * pitch() + (lags - lag) * dimensions;
        encoder.send(window >> (lag * bits), map.weights, offset, 1);
      }
    }
    return map;
  }

  /** The states in which the bits under {@code mask} have odd parity, then all the others. */
  int[] splitByParity(int mask) {
    int[] split = new int[states];
    int odd = 0;
    int even = states / 2;
    for (int state = 0; state < states; state++) {
      split[Integer.bitCount(state & mask) % 2 == 1 ? odd++ : even++] = state;
    }
    return split;
  }
}
