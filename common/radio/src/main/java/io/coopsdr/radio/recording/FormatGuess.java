package io.coopsdr.radio.recording;

import io.coopsdr.phy.dsp.IqBuffer;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells from the first bytes of a raw file whether they can be of the type that is claimed. */
final class FormatGuess {
  static final int MIN_BYTES = 512;

  private final ByteBuffer bytes;

  /** Looks at the buffer's remaining bytes, from the first that is not in a run of zeros. */
  FormatGuess(ByteBuffer head) {
    int start = head.position();
    while (start + 16 <= head.limit() && (head.getLong(start) | head.getLong(start + 8)) == 0) {
      start += 16;
    }
    bytes = head.slice(start, Math.min(head.limit() - start, 1 << 15));
  }

  /** The type that the bytes look like, if they look unlike {@code claimed}. */
  Optional<SampleFormat> betterThan(SampleFormat claimed) {
    if (bytes.limit() < MIN_BYTES) {
      return Optional.empty();
    }
    // Pairs of floats can pass for doubles, but the low halves of doubles are no sane floats.
    Optional<SampleFormat> floating =
        formats("cf32_le", "cf64_le", "cf32_be", "cf64_be").filter(this::isSaneFloat).findFirst();
    if (floating.isPresent()) {
      return floating.filter(format -> !format.equals(claimed));
    }
    boolean claimsFloat = claimed.toString().startsWith("cf");
    if (claimsFloat && !isWildFloat(claimed)) {
      return Optional.empty();
    }
    // Read as the wrong integers, a signal turns into noise that fills the whole range.
    return formats("ci16_le", "ci8", "cu8", "ci16_be")
        .min(Comparator.comparingDouble(this::cost))
        .filter(best -> claimsFloat || cost(best) < 0.7 * cost(claimed));
  }

  private static Stream<SampleFormat> formats(String... names) {
    return Stream.of(names).map(SampleFormat::parse);
  }

  private boolean isSaneFloat(SampleFormat format) {
    return share(format, 1e-9, 1e9) > 0.97;
  }

  /** Integers read as floats are both tiny and huge; a run of NaN or a decaying tail is not. */
  private boolean isWildFloat(SampleFormat format) {
    double tiny = share(format, Float.MIN_VALUE, 1e-18);
    return tiny > 0.1 && share(format, 1e-18, 1e18) + tiny < 0.9;
  }

  /** The share of the non-zero values whose size lies between two bounds. */
  private double share(SampleFormat format, double low, double high) {
    IqBuffer samples = read(format);
    int inside = 0;
    int nonZero = 0;
    for (float[] part : new float[][] {samples.i(), samples.q()}) {
      for (float value : part) {
        nonZero += value == 0 ? 0 : 1;
        inside += Math.abs(value) >= low && Math.abs(value) <= high ? 1 : 0;
      }
    }
    return (double) inside / Math.max(nonZero, MIN_BYTES / 16);
  }

  /** Mean power, weighted by size: 8-bit values are as quiet when read as 16-bit ones. */
  private double cost(SampleFormat format) {
    IqBuffer samples = read(format);
    double sum = 0;
    for (int n = 0; n < samples.length(); n++) {
      sum += samples.i()[n] * samples.i()[n] + samples.q()[n] * samples.q()[n];
    }
    return sum / samples.length() * format.bytesPerSample();
  }

  private IqBuffer read(SampleFormat format) {
    IqBuffer samples = new IqBuffer(bytes.limit() / format.bytesPerSample());
    format.decode(bytes, 0, samples, 0, samples.length());
    return samples;
  }
}
