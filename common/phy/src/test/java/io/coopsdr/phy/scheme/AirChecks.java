package io.coopsdr.phy.scheme;

import io.coopsdr.phy.Schemes;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What the tests of every scheme's air code need. */
public final class AirChecks {
  private AirChecks() {}

  public static AirCode code(String name, int relays, String arguments) {
    Scheme scheme = Schemes.named(name);
    return scheme.airCode(relays, Options.parse(scheme.airOptions(), arguments));
  }

  public static byte[] randomBits(int count, long seed) {
    byte[] bits = new byte[count];
    new SplittableRandom(seed).nextBytes(bits);
    for (int n = 0; n < count; n++) {
      bits[n] = (byte) (bits[n] & 1);
    }
    return bits;
  }

  /** How many soft bits do not favour the bit that was sent. */
  public static int wrongBits(byte[] bits, float[] llrs) {
    return (int)
        IntStream.range(0, llrs.length).filter(n -> !(llrs[n] * (2 * bits[n] - 1) > 0)).count();
  }

  /** The mean of the soft bits, each counted towards the bit that was sent. */
  public static double meanLlr(byte[] bits, float[] llrs) {
    return IntStream.range(0, llrs.length).mapToDouble(n -> llrs[n] * (2 * bits[n] - 1)).sum()
        / llrs.length;
  }
}
