package io.coopsdr.phy.fec;

import static io.coopsdr.phy.fec.LdpcCode.COLUMNS;

import java.util.stream.IntStream;

/**
 * Where a layered decoder keeps a code's beliefs, laid out so that no block needs a shuffle.
 *
 * <p>A layer leaves each column's beliefs in its own rotation, and twice in a row, so the next
 * layer reads its rotation as one run from an offset. Lanes past Z repeat the first ones. A column
 * moves to another buffer at each layer, so that writing one vector does not disturb reading the
 * next.
 */
final class LdpcGraph {
  /** Z rounded up to a multiple of the checks that are updated at once. */
  final int width;

  final int blockSize;

  /** Layer i has the blocks from firstBlock[i] up to firstBlock[i + 1]. */
  final int[] firstBlock;

  /** For each block, where its layer reads the beliefs and where it writes them. */
  final int[] from, to;

  /** For each block, where its beliefs are between iterations. */
  final int[] settled;

  /** For each column, its buffer between iterations and the rotation that it then has. */
  final int[] home = new int[COLUMNS], homeShift = new int[COLUMNS];

  final int beliefCount;

  LdpcGraph(LdpcCode code, int rowsAtOnce) {
    int z = code.blockSize(), layers = code.layers();
    blockSize = z;
    width = (z + rowsAtOnce - 1) / rowsAtOnce * rowsAtOnce;
    firstBlock = new int[layers + 1];
    for (int layer = 0; layer < layers; layer++) {
      firstBlock[layer + 1] = firstBlock[layer] + code.check(layer * z).length;
    }
    from = new int[firstBlock[layers]];
    to = new int[from.length];
    settled = new int[from.length];
    int[] nextBlock = firstBlock.clone();
    int size = 2 * width, first = 0;
    for (int column = 0; column < COLUMNS; column++) {
      int[] users = users(code, column);
      // Two buffers take turns, and an odd number of layers needs a third to close the ring.
      int buffers = 2 + users.length % 2;
      int at = first + (buffers - 1) * size, rotation = code.shift(users[users.length - 1], column);
      home[column] = at;
      homeShift[column] = rotation;
      for (int n = 0; n < users.length; n++) {
        int block = nextBlock[users[n]]++, shift = code.shift(users[n], column);
        settled[block] = home[column] + Math.floorMod(shift - homeShift[column], z);
        from[block] = at + Math.floorMod(shift - rotation, z);
        at = n == users.length - 1 ? home[column] : first + n % 2 * size;
        to[block] = at;
        rotation = shift;
      }
      first += buffers * size;
    }
    beliefCount = first;
  }

  private static int[] users(LdpcCode code, int column) {
    return IntStream.range(0, code.layers()).filter(row -> code.shift(row, column) >= 0).toArray();
  }
}
