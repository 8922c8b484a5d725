package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The standard's equations one bit at a time, sharing no code or table with the transmitter. It
 * also makes the malformed headers that the transmitter refuses to.
 */
final class TextbookModulator {
  private static final List<Integer> MBPS = List.of(6, 9, 12, 18, 24, 36, 48, 54);
  private static final String[] RATE_BITS = {
    "1101", "1111", "0101", "0111", "1001", "1011", "0001", "0011"
  };
  private static final int[] BITS_PER_CARRIER = {1, 1, 2, 2, 4, 4, 6, 6};
  private static final String[] KEEP = {
    "11", "111001", "11", "111001", "11", "111001", "1110", "111001"
  };

  private TextbookModulator() {}

  /** Writes SIGNAL and the data symbols, with a power of 1, from {@code at}. */
  static void symbols(int mbps, byte[] psdu, int seed, IqBuffer out, int at) {
    int row = MBPS.indexOf(mbps);
    header(RATE_BITS[row], psdu.length, false, out, at);
    int tail = 16 + 8 * psdu.length;
    int[] bits = scrambling(seed, (tail + 6 + 4 * mbps - 1) / (4 * mbps) * 4 * mbps);
    for (int n = 16; n < tail + 6; n++) {
      bits[n] = n < tail ? bits[n] ^ ((psdu[(n - 16) / 8] >> (n % 8)) & 1) : 0;
    }
    List<Integer> coded = encode(bits, KEEP[row]);
    int perSymbol = 48 * BITS_PER_CARRIER[row];
    for (int n = 0; n * perSymbol < coded.size(); n++) {
      symbol(coded.subList(n * perSymbol, (n + 1) * perSymbol), n + 1, out, at + 80 * (n + 1));
    }
  }

  /** Writes a SIGNAL symbol with any contents. */
  static void header(String rateBits, int length, boolean badParity, IqBuffer out, int at) {
    int[] bits = new int[24];
    bits[17] = badParity ? 1 : 0;
    for (int n = 0; n < 17; n++) {
      bits[n] = n < 4 ? rateBits.charAt(n) - '0' : n == 4 ? 0 : (length >> (n - 5)) & 1;
      bits[17] ^= bits[n];
    }
    symbol(encode(bits, "11"), 0, out, at);
  }

  /** Writes BPSK symbol {@code index} with its data on Q, as in an 802.11n header. */
  static void rotatedSymbol(int index, IqBuffer out, int at) {
    int[] bits = scrambling(index, 48);
    double[][] points = new double[48][];
    for (int n = 0; n < 48; n++) {
      points[n] = new double[] {0, 2 * bits[n] - 1};
    }
    synthesize(points, index, out, at);
  }

  static List<Integer> encode(int[] bits, String keep) {
    int[][] delays = {{0, 2, 3, 5, 6}, {0, 1, 2, 3, 6}};
    List<Integer> coded = new ArrayList<>();
    for (int n = 0; n < 2 * bits.length; n++) {
      int sum = 0;
      for (int delay : delays[n % 2]) {
        sum ^= n / 2 >= delay ? bits[n / 2 - delay] : 0;
      }
      if (keep.charAt(n % keep.length()) == '1') {
        coded.add(sum);
      }
    }
    return coded;
  }

  private static int[] scrambling(int seed, int count) {
    int[] bits = new int[count];
    for (int n = 0, state = seed; n < count; n++) {
      bits[n] = ((state >> 6) ^ (state >> 3)) & 1;
      state = 2 * state + bits[n];
    }
    return bits;
  }

  private static void symbol(List<Integer> coded, int index, IqBuffer out, int at) {
    int count = coded.size();
    int s = Math.max(count / 96, 1);
    int[] bits = new int[count];
    // The standard's deinterleaver, so that the permutation is not the transmitter's formula.
    for (int j = 0; j < count; j++) {
      int i = s * (j / s) + (j + 16 * j / count) % s;
      bits[j] = coded.get(16 * i - (count - 1) * (16 * i / count));
    }
    double scale = 1 / Math.sqrt(count == 48 ? 1 : new int[] {2, 10, 42}[s - 1]);
    double[][] points = new double[48][2];
    for (int n = 0; n < count; n += s) {
      int binary = 0;
      for (int b = 0; b < s; b++) {
        binary = 2 * binary + (bits[n + b] ^ (binary & 1));
      }
      points[n * 48 / count][n % (count / 48) / s] = scale * (2 * binary + 1 - (1 << s));
    }
    synthesize(points, index, out, at);
  }

  private static void synthesize(double[][] points, int index, IqBuffer out, int at) {
    int polarity = 1 - 2 * scrambling(127, index + 1)[index];
    out.clear(at, 80);
    for (int k = -26, next = 0; k <= 26; k += k == -1 ? 2 : 1) {
      boolean pilot = Math.abs(k) == 7 || Math.abs(k) == 21;
      double[] x = pilot ? new double[] {k == 21 ? -polarity : polarity, 0} : points[next++];
      for (int n = 0; n < 80; n++) {
        double cos = Math.cos(2 * Math.PI * k * (n - 16) / 64) / Math.sqrt(52);
        double sin = Math.sin(2 * Math.PI * k * (n - 16) / 64) / Math.sqrt(52);
        out.i()[at + n] += (float) (x[0] * cos - x[1] * sin);
        out.q()[at + n] += (float) (x[0] * sin + x[1] * cos);
      }
    }
  }
}
