package io.coopsdr.phy.channel;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link EightBits}. Four floats fill no byte vector, so at 128 bits it leaves
 * everything to the plain loops.
 */
final class VectorEightBits {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES =
      FLOATS.length() == 16 ? ByteVector.SPECIES_128 : ByteVector.SPECIES_64;

  private VectorEightBits() {}

  static int pack(float[] values, int from, byte[] steps, int at, int count) {
    int bound = bound(count);
    for (int n = 0; n < bound; n += FLOATS.length()) {
      FloatVector.fromArray(FLOATS, values, from + n)
          .mul(128f)
          .max(-128f)
          .min(127f)
          .add(EightBits.ROUNDER)
          .reinterpretAsInts()
          .convertShape(VectorOperators.I2B, BYTES, 0)
          .reinterpretAsBytes()
          .intoArray(steps, at + n);
    }
    return bound;
  }

  static int unpack(byte[] steps, int from, float[] values, int at, int count) {
    int bound = bound(count);
    for (int n = 0; n < bound; n += FLOATS.length()) {
      ((FloatVector)
              ByteVector.fromArray(BYTES, steps, from + n)
                  .convertShape(VectorOperators.B2F, FLOATS, 0))
          .mul(0x1p-7f)
          .intoArray(values, at + n);
    }
    return bound;
  }

  private static int bound(int count) {
    return FLOATS.length() == BYTES.length() ? FLOATS.loopBound(count) : 0;
  }
}
