package io.coopsdr.node.traffic;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A systematic Cauchy Reed-Solomon code over GF(256): any k distinct symbols of a block give its k
 * data symbols. Data symbols have the indices 0 to k − 1, and repair symbol r, from 128 to 255, is
 * Σ_j data[j] / (r ⊕ j), byte by byte. A short symbol counts as padded with zeros.
 */
final class ErasureCode {
  /** The most data symbols in a block, the most repair symbols, and the first repair index. */
  static final int MAX_SYMBOLS = 128;

  private static final int FIELD_POLYNOMIAL = 0x11d;
  private static final byte[][] PRODUCT = new byte[256][256];
  private static final int[] INVERSE = new int[256];

  static {
    int[] power = new int[255];
    power[0] = 1;
    for (int n = 1; n < 255; n++) {
      int doubled = power[n - 1] << 1;
      power[n] = doubled > 255 ? doubled ^ FIELD_POLYNOMIAL : doubled;
    }
    for (int a = 0; a < 255; a++) {
      INVERSE[power[a]] = power[(255 - a) % 255];
      for (int b = 0; b < 255; b++) {
        PRODUCT[power[a]][power[b]] = (byte) power[(a + b) % 255];
      }
    }
  }

  private ErasureCode() {}

  /** The repair symbols to send. A small block gets those of {@code floor} data symbols. */
  static int repairCount(int dataSymbols, int floor, double ratio) {
    return Math.min(MAX_SYMBOLS, (int) Math.ceil(Math.max(dataSymbols, floor) * ratio));
  }

  /** The repair symbol of this index, as long as the longest data symbol. */
  static byte[] repair(int index, List<byte[]> data) {
    byte[] sum = new byte[data.stream().mapToInt(symbol -> symbol.length).max().orElse(0)];
    for (int j = 0; j < data.size(); j++) {
      addMultiple(sum, INVERSE[index ^ j], data.get(j));
    }
    return sum;
  }

  /** The k data symbols, from k or more symbols of the block by index. */
  static byte[][] decode(int k, Map<Integer, byte[]> symbols) {
    int length = symbols.values().stream().mapToInt(symbol -> symbol.length).max().orElse(0);
    byte[][] data = IntStream.range(0, k).mapToObj(symbols::get).toArray(byte[][]::new);
    int[] missing = IntStream.range(0, k).filter(j -> data[j] == null).toArray();
    int m = missing.length;

    // Each row is an equation: the repair symbol less its known terms, then m coefficients.
    byte[][] rows = new byte[m][];
    int filled = 0;
    for (Map.Entry<Integer, byte[]> symbol : symbols.entrySet()) {
      int index = symbol.getKey();
      if (index >= MAX_SYMBOLS && filled < m) {
        byte[] row = Arrays.copyOf(symbol.getValue(), length + m);
        for (int j = 0, unknown = 0; j < k; j++) {
          if (data[j] == null) {
            row[length + unknown++] = (byte) INVERSE[index ^ j];
          } else {
            addMultiple(row, INVERSE[index ^ j], data[j]);
          }
        }
        rows[filled++] = row;
      }
    }

    // Every square part of a Cauchy matrix is invertible, so Gauss-Jordan needs no pivoting.
    for (int p = 0; p < m; p++) {
      byte[] pivot = new byte[length + m];
      addMultiple(pivot, INVERSE[rows[p][length + p] & 255], rows[p]);
      for (byte[] row : rows) {
        addMultiple(row, row[length + p] & 255, pivot);
      }
      rows[p] = pivot;
    }
    for (int p = 0; p < m; p++) {
      data[missing[p]] = Arrays.copyOf(rows[p], length);
    }
    return data;
  }

  private static void addMultiple(byte[] sum, int factor, byte[] term) {
    byte[] times = PRODUCT[factor];
    for (int n = 0; n < term.length; n++) {
      sum[n] ^= times[term[n] & 255];
    }
  }
}
