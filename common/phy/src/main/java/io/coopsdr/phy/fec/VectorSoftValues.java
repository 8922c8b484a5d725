package io.coopsdr.phy.fec;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link SoftValues}. */
final class VectorSoftValues {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  /** Values per partial tally: a lane sum stays below 2^20 for exponents and 2^11 for the count. */
  private static final int PART = 1024;

  /** The bit that each of 32 values has in {@link #signs}. */
  private static final int[] SIGN_BITS =
      IntStream.range(0, 32).map(n -> 1 << (n / 2 + n % 2 * 16)).toArray();

  private VectorSoftValues() {}

  /** Writes the sign bits of each 16 pairs: those of the first values below those of the second. */
  static void signs(float[] llrs, int offset, int[] words, int wordCount) {
    for (int word = 0; word < wordCount; word++) {
      IntVector signs = IntVector.zero(I);
      for (int n = 0; n < 32; n += LANES) {
        signs =
            fromArray(F, llrs, offset + 32 * word + n)
                .reinterpretAsInts()
                .lanewise(ASHR, 31)
                .and(IntVector.fromArray(I, SIGN_BITS, n))
                .or(signs);
      }
      words[word] = signs.reduceLanes(ADD);
    }
  }

  static int round(
      float[] llrs,
      int offset,
      int count,
      float gain,
      float most,
      int shift,
      int[] soft,
      int softOffset) {
    int limit = Float.floatToRawIntBits(most),
        rounder = Float.floatToRawIntBits(SoftValues.ROUNDER);
    int n = 0;
    for (; n <= count - LANES; n += LANES) {
      // Without their signs, floats order as their bits do, with NaN above infinity.
      IntVector bits = fromArray(F, llrs, offset + n).mul(gain).reinterpretAsInts();
      IntVector size = bits.and(Integer.MAX_VALUE);
      IntVector isNumber = size.sub(0x7f800001).lanewise(ASHR, 31);
      IntVector clipped = size.min(limit).or(bits.and(Integer.MIN_VALUE)).and(isNumber);
      IntVector rounded = clipped.reinterpretAsFloats().add(SoftValues.ROUNDER).reinterpretAsInts();
      rounded.sub(rounder).lanewise(LSHL, shift).intoArray(soft, softOffset + n);
    }
    return n;
  }

  /** Takes a whole number of vectors. */
  static long tally(float[] llrs, int offset, int count) {
    long tally = 0;
    for (int n = 0; n < count; n += PART) {
      int part = partialTally(llrs, offset + n, Math.min(PART, count - n));
      tally += (long) (part >> 20) << 36 | (part & 0xfffff);
    }
    return tally;
  }

  private static int partialTally(float[] llrs, int offset, int count) {
    IntVector tally = IntVector.zero(I);
    for (int n = 0; n < count; n += LANES) {
      IntVector exponent =
          fromArray(F, llrs, offset + n).reinterpretAsInts().lanewise(LSHR, 23).and(255);
      IntVector ordinary = exponent.sub(1).and(255).sub(254).lanewise(ASHR, 31);
      tally = tally.add(exponent.or(1 << 20).and(ordinary));
    }
    return tally.reduceLanes(ADD);
  }
}
