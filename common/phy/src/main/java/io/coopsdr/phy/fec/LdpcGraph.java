package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.LdpcCode.COLUMNS;

import java.util.stream.IntStream;

/**
 * Where a layered decoder keeps a code's beliefs, laid out so that no block needs a shuffle.
 *
 * <p>A layer leaves each column's beliefs in its own rotation, and repeats them past Z for the
 * length of a vector, so the next layer reads each vector of its rotation as one run. A column
 * moves to another buffer at each layer, so that writing one vector does not disturb reading the
 * next.
 */
final class LdpcGraph {
  /** Z rounded up to a multiple of the checks that are updated at once. */
  final int width;

  final int blockSize;

  /** Layer i has the blocks from firstBlock[i] up to firstBlock[i + 1]. */
  final int[] firstBlock;

  /** The length of a column's buffer. */
  final int size;

  /**
   * For each vector of each block, where its layer reads the beliefs. The rows that are updated at
   * once form a slot, and the first slots of all blocks come before the second ones.
   */
  final int[] from;

  /** For each block, where its layer writes them. */
  final int[] to;

  /** For each block, whether some vector is read from beyond {@link #width} of what it writes. */
  final boolean[] wraps;

  /** For each vector of each block, where its beliefs are between iterations. */
  final int[] settled;

  /** For each column, its buffer between iterations and the rotation that it then has. */
  final int[] home = new int[COLUMNS], homeShift = new int[COLUMNS];

  final int beliefCount;

  LdpcGraph(LdpcCode code, int lanes, int rowsAtOnce) {
    int z = code.blockSize(), layers = code.layers();
    blockSize = z;
    width = (z + rowsAtOnce - 1) / rowsAtOnce * rowsAtOnce;
    firstBlock = new int[layers + 1];
    for (int layer = 0; layer < layers; layer++) {
      firstBlock[layer + 1] = firstBlock[layer] + code.check(layer * z).length;
    }
    int runs = width / lanes, perSlot = rowsAtOnce / lanes;
    size = Math.max(width, z + lanes);
    to = new int[firstBlock[layers]];
    wraps = new boolean[to.length];
    from = new int[to.length * runs];
    settled = new int[from.length];
    int[] nextBlock = firstBlock.clone();
    int first = 0;
    for (int column = 0; column < COLUMNS; column++) {
      int[] users = users(code, column);
      // Two buffers take turns, and an odd number of layers needs a third to close the ring.
      int buffers = 2 + users.length % 2;
      int at = first + (buffers - 1) * size, rotation = code.shift(users[users.length - 1], column);
      home[column] = at;
      homeShift[column] = rotation;
      for (int n = 0; n < users.length; n++) {
        int block = nextBlock[users[n]]++, shift = code.shift(users[n], column);
        for (int run = 0; run < runs; run++) {
          int index = (run / perSlot * to.length + block) * perSlot + run % perSlot;
          settled[index] = home[column] + Math.floorMod(shift - homeShift[column] + run * lanes, z);
          from[index] = at + Math.floorMod(shift - rotation + run * lanes, z);
        }
        at = n == users.length - 1 ? home[column] : first + n % 2 * size;
        to[block] = at;
        rotation = shift;
        boolean last = n == users.length - 1;
        for (int reader = last ? 0 : n + 1; reader < (last ? users.length : n + 2); reader++) {
          for (int row = 0; row < width; row += lanes) {
            wraps[block] |=
                Math.floorMod(code.shift(users[reader], column) - shift + row, z) + lanes > width;
          }
        }
      }
      first += buffers * size;
    }
    beliefCount = first;
  }

  private static int[] users(LdpcCode code, int column) {
    return IntStream.range(0, code.layers()).filter(row -> code.shift(row, column) >= 0).toArray();
  }
}
