package io.coopsdr.phy.fec;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The twelve quasi-cyclic LDPC codes of IEEE 802.11n, named by length and rate. A code word is the
 * message followed by its parity, one bit to a byte.
 */
@SuppressWarnings("ImmutableEnumChecker") // The shifts are private and never written.
public enum LdpcCode {
  N648_1_2(648, LdpcMatrices.N648_1_2),
  N648_2_3(648, LdpcMatrices.N648_2_3),
  N648_3_4(648, LdpcMatrices.N648_3_4),
  N648_5_6(648, LdpcMatrices.N648_5_6),
  N1296_1_2(1296, LdpcMatrices.N1296_1_2),
  N1296_2_3(1296, LdpcMatrices.N1296_2_3),
  N1296_3_4(1296, LdpcMatrices.N1296_3_4),
  N1296_5_6(1296, LdpcMatrices.N1296_5_6),
  N1944_1_2(1944, LdpcMatrices.N1944_1_2),
  N1944_2_3(1944, LdpcMatrices.N1944_2_3),
  N1944_3_4(1944, LdpcMatrices.N1944_3_4),
  N1944_5_6(1944, LdpcMatrices.N1944_5_6);

  static final int COLUMNS = 24;

  private final int length;
  private final int[][] shifts;

  LdpcCode(int length, String matrix) {
    this.length = length;
    shifts = matrix.lines().map(LdpcCode::parseRow).toArray(int[][]::new);
  }

  private static int[] parseRow(String row) {
    return Arrays.stream(row.strip().split(" +", -1))
        .mapToInt(entry -> entry.equals("-") ? -1 : Integer.parseInt(entry))
        .toArray();
  }

  /** The code of this length and the rate numerator / denominator. */
  public static LdpcCode of(int length, int numerator, int denominator) {
    for (LdpcCode code : values()) {
      if (code.length == length && code.messageBits() * denominator == length * numerator) {
        return code;
      }
    }
    throw new IllegalArgumentException(
        "no LDPC code has length %d and rate %d/%d".formatted(length, numerator, denominator)
            + "; the lengths are 648, 1296 and 1944, and the rates 1/2, 2/3, 3/4 and 5/6");
  }

  /** n, the bits of a code word. */
  public int length() {
    return length;
  }

  /** k, the message bits of a code word. */
  public int messageBits() {
    return length - parityBits();
  }

  /** n − k, which is also the number of checks. */
  public int parityBits() {
    return layers() * blockSize();
  }

  /** The bits that one check adds up, in rising order: a row of the parity-check matrix. */
  public int[] check(int row) {
    int z = blockSize();
    int[] layer = shifts[row / z];
    return IntStream.range(0, COLUMNS)
        .filter(column -> layer[column] >= 0)
        .map(column -> column * z + (row + layer[column]) % z)
        .toArray();
  }

  /** Completes a code word whose first {@link #messageBits} bits are the message. */
  public void encode(byte[] word) {
    Objects.checkFromIndexSize(0, length, word.length);
    int z = blockSize(), k = messageBits(), layers = layers();
    Arrays.fill(word, k, length, (byte) 0);
    // Layer i sums its message blocks to λᵢ, kept where pᵢ₊₁ will stand. Then p₀ = Σ λᵢ.
    for (int layer = 0; layer < layers; layer++) {
      int sum = k + (layer + 1) % layers * z;
      for (int column = 0; column < COLUMNS - layers; column++) {
        if (shifts[layer][column] >= 0) {
          addRotated(word, column * z, shifts[layer][column], sum);
        }
      }
    }
    for (int block = 1; block < layers; block++) {
      add(word, k + block * z, k, z);
    }
    // The double diagonal: pᵢ₊₁ = λᵢ + pᵢ, plus p₀ in the layers that hold it.
    for (int layer = 0; layer < layers - 1; layer++) {
      int next = k + (layer + 1) * z, shift = shifts[layer][COLUMNS - layers];
      if (layer > 0) {
        add(word, next - z, next, z);
      }
      if (shift >= 0) {
        addRotated(word, k, shift, next);
      }
    }
  }

  private void addRotated(byte[] word, int from, int shift, int to) {
    add(word, from + shift, to, blockSize() - shift);
    add(word, from, to + blockSize() - shift, shift);
  }

  private static void add(byte[] word, int from, int to, int count) {
    int n = 0;
    for (; n + 8 <= count; n += 8) {
      long sum = (long) Bits.EIGHT.get(word, to + n) ^ (long) Bits.EIGHT.get(word, from + n);
      Bits.EIGHT.set(word, to + n, sum);
    }
    for (; n < count; n++) {
      word[to + n] ^= word[from + n];
    }
  }

  /** Z, the side of a block. */
  int blockSize() {
    return length / COLUMNS;
  }

  /** The rows of the base matrix. */
  int layers() {
    return shifts.length;
  }

  /** A block's shift, or −1 for a block of zeros. */
  int shift(int layer, int column) {
    return shifts[layer][column];
  }
}
