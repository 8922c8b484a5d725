package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link Transpose}, for 256-bit and 512-bit vectors. A tile is eight columns of
 * as many rows as there are lanes. Each of three stages exchanges one bit of the row number with
 * the same bit of the lane number.
 */
final class VectorTranspose {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorShuffle<Float> SWAP_1 = VectorShuffle.fromOp(F, lane -> lane ^ 1);
  private static final VectorShuffle<Float> SWAP_2 = VectorShuffle.fromOp(F, lane -> lane ^ 2);
  private static final VectorShuffle<Float> SWAP_4 = VectorShuffle.fromOp(F, lane -> lane ^ 4);
  private static final VectorMask<Float> SET_1 = VectorMask.fromLong(F, 0xaaaa),
      CLEAR_1 = SET_1.not();
  private static final VectorMask<Float> SET_2 = VectorMask.fromLong(F, 0xcccc),
      CLEAR_2 = SET_2.not();
  private static final VectorMask<Float> SET_4 = VectorMask.fromLong(F, 0xf0f0),
      CLEAR_4 = SET_4.not();
  private static final VectorMask<Float> SET_8 = VectorMask.fromLong(F, 0xff00);

  private VectorTranspose() {}

  /** Transposes one tile's rows, which have at least eight columns. */
  static void strip(
      float[] in,
      int inOffset,
      int inStride,
      float[] out,
      int outOffset,
      int outStride,
      int columns) {
    for (int next = 0; next < columns; next += Transpose.TILE_COLUMNS) {
      int column = Math.min(next, columns - Transpose.TILE_COLUMNS);
      int from = inOffset + column, to = outOffset + column * outStride;
      FloatVector a0 = fromArray(F, in, from);
      FloatVector a1 = fromArray(F, in, from + inStride);
      FloatVector a2 = fromArray(F, in, from + 2 * inStride);
      FloatVector a3 = fromArray(F, in, from + 3 * inStride);
      FloatVector a4 = fromArray(F, in, from + 4 * inStride);
      FloatVector a5 = fromArray(F, in, from + 5 * inStride);
      FloatVector a6 = fromArray(F, in, from + 6 * inStride);
      FloatVector a7 = fromArray(F, in, from + 7 * inStride);
      if (F.length() == 16) {
        // Loads that start eight floats early bring rows 8 to 15 into the upper lanes.
        int lower = from + 8 * inStride - 8;
        a0 = a0.blend(fromArray(F, in, lower), SET_8);
        a1 = a1.blend(fromArray(F, in, lower + inStride), SET_8);
        a2 = a2.blend(fromArray(F, in, lower + 2 * inStride), SET_8);
        a3 = a3.blend(fromArray(F, in, lower + 3 * inStride), SET_8);
        a4 = a4.blend(fromArray(F, in, lower + 4 * inStride), SET_8);
        a5 = a5.blend(fromArray(F, in, lower + 5 * inStride), SET_8);
        a6 = a6.blend(fromArray(F, in, lower + 6 * inStride), SET_8);
        a7 = a7.blend(fromArray(F, in, lower + 7 * inStride), SET_8);
      }
      FloatVector b0 = a0.blend(a1.rearrange(SWAP_1), SET_1);
      FloatVector b1 = a1.blend(a0.rearrange(SWAP_1), CLEAR_1);
      FloatVector b2 = a2.blend(a3.rearrange(SWAP_1), SET_1);
      FloatVector b3 = a3.blend(a2.rearrange(SWAP_1), CLEAR_1);
      FloatVector b4 = a4.blend(a5.rearrange(SWAP_1), SET_1);
      FloatVector b5 = a5.blend(a4.rearrange(SWAP_1), CLEAR_1);
      FloatVector b6 = a6.blend(a7.rearrange(SWAP_1), SET_1);
      FloatVector b7 = a7.blend(a6.rearrange(SWAP_1), CLEAR_1);
      FloatVector c0 = b0.blend(b2.rearrange(SWAP_2), SET_2);
      FloatVector c1 = b1.blend(b3.rearrange(SWAP_2), SET_2);
      FloatVector c2 = b2.blend(b0.rearrange(SWAP_2), CLEAR_2);
      FloatVector c3 = b3.blend(b1.rearrange(SWAP_2), CLEAR_2);
      FloatVector c4 = b4.blend(b6.rearrange(SWAP_2), SET_2);
      FloatVector c5 = b5.blend(b7.rearrange(SWAP_2), SET_2);
      FloatVector c6 = b6.blend(b4.rearrange(SWAP_2), CLEAR_2);
      FloatVector c7 = b7.blend(b5.rearrange(SWAP_2), CLEAR_2);
      c0.blend(c4.rearrange(SWAP_4), SET_4).intoArray(out, to);
      c1.blend(c5.rearrange(SWAP_4), SET_4).intoArray(out, to + outStride);
      c2.blend(c6.rearrange(SWAP_4), SET_4).intoArray(out, to + 2 * outStride);
      c3.blend(c7.rearrange(SWAP_4), SET_4).intoArray(out, to + 3 * outStride);
      c4.blend(c0.rearrange(SWAP_4), CLEAR_4).intoArray(out, to + 4 * outStride);
      c5.blend(c1.rearrange(SWAP_4), CLEAR_4).intoArray(out, to + 5 * outStride);
      c6.blend(c2.rearrange(SWAP_4), CLEAR_4).intoArray(out, to + 6 * outStride);
      c7.blend(c3.rearrange(SWAP_4), CLEAR_4).intoArray(out, to + 7 * outStride);
    }
  }
}
