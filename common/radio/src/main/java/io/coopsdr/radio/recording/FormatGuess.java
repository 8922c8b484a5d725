package io.coopsdr.radio.recording;

import io.coopsdr.radio.recording.SampleFormat.Component;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tells from the first bytes of a raw file what type its samples can be.
 *
 * <p>Each type is scored by the bits that would be needed, for a byte of the file, if its values
 * were Gaussian with a level that changes slowly: log2(σ √(2πe) / step) for a value. The right type
 * describes the bytes most briefly. Under a wrong one, and for bytes that are no samples, the
 * values fill their whole range and nothing is saved.
 */
final class FormatGuess {
  static final int MIN_BYTES = 512;

  private static final int MAX_BYTES = 1 << 14;
  private static final int WINDOW_BYTES = 256;

  /** How far into a file a signal is looked for, after silence. */
  private static final long MAX_SILENT_BYTES = 1 << 26;

  /** Random bytes score 8.25, and a Gaussian signal at 0.4 of full scale 7.7. */
  private static final double MAX_BITS = 7.85;

  /** The score of bytes that a type cannot explain. */
  private static final double NOISE_BITS = 8.5;

  private static final double MARGIN_BITS = 0.25;

  /** In order of preference. */
  private static final List<SampleFormat> TYPES =
      Stream.of(
              "cf32_le", "ci16_le", "ci8", "cu8", "cu16_le", "cf64_le", "ci32_le", "cf32_be",
              "ci16_be", "cu16_be", "cf64_be", "ci32_be")
          .map(SampleFormat::parse)
          .toList();

  private final ByteBuffer bytes = ByteBuffer.allocate(MAX_BYTES);

  /** Looks at the buffer's remaining bytes, but for stretches in which a sample only repeats. */
  FormatGuess(ByteBuffer head) {
    for (int at = head.position();
        at + WINDOW_BYTES <= head.limit() && bytes.hasRemaining();
        at += WINDOW_BYTES) {
      if (head.slice(at, WINDOW_BYTES - 16).mismatch(head.slice(at + 16, WINDOW_BYTES - 16)) >= 0) {
        bytes.put(head.slice(at, WINDOW_BYTES));
      }
    }
    bytes.flip();
  }

  /** Reads on until there is something to judge. */
  static FormatGuess afterSilence(ByteSource source) throws IOException {
    while (true) {
      ByteBuffer head = source.peek(MAX_BYTES);
      FormatGuess guess = new FormatGuess(head);
      if (guess.canTell() || head.remaining() < MAX_BYTES || source.position() > MAX_SILENT_BYTES) {
        return guess;
      }
      source.skip(head.remaining() / WINDOW_BYTES * WINDOW_BYTES - MIN_BYTES);
    }
  }

  boolean canTell() {
    return bytes.limit() >= MIN_BYTES;
  }

  /** The type that the bytes support, if they support it clearly better than {@code claimed}. */
  Optional<SampleFormat> betterThan(SampleFormat claimed) {
    return canTell() ? bestBelow(bits(claimed) - MARGIN_BITS) : Optional.empty();
  }

  /** The type that the bytes support best, if they support any. */
  Optional<SampleFormat> likeliest() {
    return canTell() ? bestBelow(MAX_BITS) : Optional.empty();
  }

  private Optional<SampleFormat> bestBelow(double maxBits) {
    // Text and programs are far more regular, byte by byte, than their spread would have them.
    double limit = Math.min(Math.min(MAX_BITS, byteEntropy() + 1), maxBits);
    SampleFormat best = null;
    for (SampleFormat type : TYPES) {
      double bits = bits(type);
      if (bits < limit) {
        best = type;
        limit = bits - 0.002; // A tie goes to the commoner type.
      }
    }
    return Optional.ofNullable(best);
  }

  /** Whether, as {@code cf32_le}, many of the values would be absurdly large or small. */
  boolean isWildAsFloats() {
    bytes.order(SampleFormat.CF32_LE.order());
    int tiny = 0;
    int huge = 0;
    for (int at = 0; at < bytes.limit(); at += Float.BYTES) {
      float size = Math.abs(bytes.getFloat(at));
      tiny += size > 0 && size < 1e-24 ? 1 : 0;
      huge += size > 1e18 && Float.isFinite(size) ? 1 : 0;
    }
    int values = bytes.limit() / Float.BYTES;
    return canTell() && (huge > values / 20 || tiny > values / 2);
  }

  private double bits(SampleFormat format) {
    bytes.order(format.order());
    double sum = 0;
    for (int at = 0; at < bytes.limit(); at += WINDOW_BYTES) {
      sum += windowBits(format.component(), at);
    }
    return sum * WINDOW_BYTES / bytes.limit();
  }

  private double windowBits(Component type, int start) {
    int count = WINDOW_BYTES / type.bytes;
    double[] values = new double[count];
    double mean = 0;
    int commonStep = Integer.MAX_VALUE;
    for (int n = 0; n < count; n++) {
      values[n] = type.stored(bytes, start + n * type.bytes);
      mean += values[n] / count;
      commonStep = values[n] == 0 ? commonStep : Math.min(commonStep, lowestBit(values[n]));
    }
    // A float's step grows with it. Integers kept as floats, or shifted left, have a coarser one.
    int fractionBits = type == Component.F32 ? 23 : 52;
    double variance = 0;
    double stepSum = 0;
    int nonZero = 0;
    for (double value : values) {
      variance += (value - mean) * (value - mean) / count;
      if (value != 0) {
        stepSum += Math.max(commonStep, Math.getExponent(value) - fractionBits);
        nonZero++;
      }
    }
    boolean isFloat = type == Component.F32 || type == Component.F64;
    double power = variance + mean * mean;
    if (isFloat && nonZero > 0 && !(power > 1e-44 && power < 1e36)) {
      return NOISE_BITS;
    }
    double spread = log2(2 * Math.PI * Math.E * variance) / 2;
    double bits = nonZero == 0 ? 0 : Math.max(1, spread - stepSum / nonZero) / type.bytes;
    // Values that never cross the middle fit as signed or unsigned; the smaller offset wins.
    return Math.min(NOISE_BITS, bits + (isFloat ? 0 : 0.01 * Math.abs(type.scaled(mean))));
  }

  /** The exponent of the largest power of two that divides a value. */
  private static int lowestBit(double value) {
    long digits = Double.doubleToRawLongBits(value) | (1L << 52);
    return Math.getExponent(value) - 52 + Long.numberOfTrailingZeros(digits);
  }

  private double byteEntropy() {
    int[] counts = new int[256];
    for (int at = 0; at < bytes.limit(); at++) {
      counts[bytes.get(at) & 0xFF]++;
    }
    double bits = 0;
    for (int count : counts) {
      double share = (double) count / bytes.limit();
      bits -= count == 0 ? 0 : share * log2(share);
    }
    return bits;
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
