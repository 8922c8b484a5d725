package io.coopsdr.phy.dsp;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link Transpose}, for 256-bit and 512-bit vectors. A tile is eight columns of
 * as many rows as there are lanes. Each of three stages exchanges one bit of the row number with
 * the same bit of the lane number. It selects with integer logic, which on Java 17 is faster than
 * masks.
 */
final class VectorTranspose {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final VectorShuffle<Integer> SWAP_1 = VectorShuffle.fromOp(I, lane -> lane ^ 1);
  private static final VectorShuffle<Integer> SWAP_2 = VectorShuffle.fromOp(I, lane -> lane ^ 2);
  private static final VectorShuffle<Integer> SWAP_4 = VectorShuffle.fromOp(I, lane -> lane ^ 4);
  private static final IntVector SET_1 = lanesWith(1);
  private static final IntVector SET_2 = lanesWith(2);
  private static final IntVector SET_4 = lanesWith(4);
  private static final IntVector SET_8 = lanesWith(8);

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
      IntVector a0 = fromArray(F, in, from).reinterpretAsInts();
      IntVector a1 = fromArray(F, in, from + inStride).reinterpretAsInts();
      IntVector a2 = fromArray(F, in, from + 2 * inStride).reinterpretAsInts();
      IntVector a3 = fromArray(F, in, from + 3 * inStride).reinterpretAsInts();
      IntVector a4 = fromArray(F, in, from + 4 * inStride).reinterpretAsInts();
      IntVector a5 = fromArray(F, in, from + 5 * inStride).reinterpretAsInts();
      IntVector a6 = fromArray(F, in, from + 6 * inStride).reinterpretAsInts();
      IntVector a7 = fromArray(F, in, from + 7 * inStride).reinterpretAsInts();
      if (F.length() == 16) {
        // Loads that start eight floats early bring rows 8 to 15 into the upper lanes.
        int at = from + 8 * inStride - 8;
        a0 = a0.bitwiseBlend(fromArray(F, in, at).reinterpretAsInts(), SET_8);
        a1 = a1.bitwiseBlend(fromArray(F, in, at + inStride).reinterpretAsInts(), SET_8);
        a2 = a2.bitwiseBlend(fromArray(F, in, at + 2 * inStride).reinterpretAsInts(), SET_8);
        a3 = a3.bitwiseBlend(fromArray(F, in, at + 3 * inStride).reinterpretAsInts(), SET_8);
        a4 = a4.bitwiseBlend(fromArray(F, in, at + 4 * inStride).reinterpretAsInts(), SET_8);
        a5 = a5.bitwiseBlend(fromArray(F, in, at + 5 * inStride).reinterpretAsInts(), SET_8);
        a6 = a6.bitwiseBlend(fromArray(F, in, at + 6 * inStride).reinterpretAsInts(), SET_8);
        a7 = a7.bitwiseBlend(fromArray(F, in, at + 7 * inStride).reinterpretAsInts(), SET_8);
      }
      IntVector b0 = a0.bitwiseBlend(a1.rearrange(SWAP_1), SET_1);
      IntVector b1 = a0.rearrange(SWAP_1).bitwiseBlend(a1, SET_1);
      IntVector b2 = a2.bitwiseBlend(a3.rearrange(SWAP_1), SET_1);
      IntVector b3 = a2.rearrange(SWAP_1).bitwiseBlend(a3, SET_1);
      IntVector b4 = a4.bitwiseBlend(a5.rearrange(SWAP_1), SET_1);
      IntVector b5 = a4.rearrange(SWAP_1).bitwiseBlend(a5, SET_1);
      IntVector b6 = a6.bitwiseBlend(a7.rearrange(SWAP_1), SET_1);
      IntVector b7 = a6.rearrange(SWAP_1).bitwiseBlend(a7, SET_1);
      IntVector c0 = b0.bitwiseBlend(b2.rearrange(SWAP_2), SET_2);
      IntVector c1 = b1.bitwiseBlend(b3.rearrange(SWAP_2), SET_2);
      IntVector c2 = b0.rearrange(SWAP_2).bitwiseBlend(b2, SET_2);
      IntVector c3 = b1.rearrange(SWAP_2).bitwiseBlend(b3, SET_2);
      IntVector c4 = b4.bitwiseBlend(b6.rearrange(SWAP_2), SET_2);
      IntVector c5 = b5.bitwiseBlend(b7.rearrange(SWAP_2), SET_2);
      IntVector c6 = b4.rearrange(SWAP_2).bitwiseBlend(b6, SET_2);
      IntVector c7 = b5.rearrange(SWAP_2).bitwiseBlend(b7, SET_2);
      IntVector d0 = c0.bitwiseBlend(c4.rearrange(SWAP_4), SET_4);
      IntVector d1 = c1.bitwiseBlend(c5.rearrange(SWAP_4), SET_4);
      IntVector d2 = c2.bitwiseBlend(c6.rearrange(SWAP_4), SET_4);
      IntVector d3 = c3.bitwiseBlend(c7.rearrange(SWAP_4), SET_4);
      IntVector d4 = c0.rearrange(SWAP_4).bitwiseBlend(c4, SET_4);
      IntVector d5 = c1.rearrange(SWAP_4).bitwiseBlend(c5, SET_4);
      IntVector d6 = c2.rearrange(SWAP_4).bitwiseBlend(c6, SET_4);
      IntVector d7 = c3.rearrange(SWAP_4).bitwiseBlend(c7, SET_4);
      d0.reinterpretAsFloats().intoArray(out, to);
      d1.reinterpretAsFloats().intoArray(out, to + outStride);
      d2.reinterpretAsFloats().intoArray(out, to + 2 * outStride);
      d3.reinterpretAsFloats().intoArray(out, to + 3 * outStride);
      d4.reinterpretAsFloats().intoArray(out, to + 4 * outStride);
      d5.reinterpretAsFloats().intoArray(out, to + 5 * outStride);
      d6.reinterpretAsFloats().intoArray(out, to + 6 * outStride);
      d7.reinterpretAsFloats().intoArray(out, to + 7 * outStride);
    }
  }

  /** All ones in the lanes whose number has this bit. */
  private static IntVector lanesWith(int bit) {
    return IntVector.zero(I).addIndex(1).and(bit).min(1).neg();
  }
}
