package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.fec.Scrambler;
import java.util.stream.IntStream;

/** The tone plan and the training symbols. Spectra here hold carrier k at index k + 32. */
final class Carriers {
  static final int SIZE = 64;
  static final int CENTRE = 32;
  static final int EDGE = 26;
  static final int GUARD_SAMPLES = 16;
  static final int SYMBOL_SAMPLES = SIZE + GUARD_SAMPLES;

  /** The length of the short training field, and of the long one. */
  static final int TRAINING_SAMPLES = 160;

  static final int PREAMBLE_SAMPLES = 2 * TRAINING_SAMPLES;

  /** Where the first whole long training symbol starts in a frame. */
  static final int LONG_SYMBOL_AT = 192;

  static final int[] USED =
      IntStream.rangeClosed(CENTRE - EDGE, CENTRE + EDGE).filter(c -> c != CENTRE).toArray();
  static final int[] PILOTS = {CENTRE - 21, CENTRE - 7, CENTRE + 7, CENTRE + 21};
  static final int[] DATA =
      IntStream.of(USED).filter(c -> IntStream.of(PILOTS).noneMatch(p -> p == c)).toArray();

  /** The long training symbol: ±1, and 0 on unused carriers. */
  static final float[] LONG_TRAINING =
      signs("++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++", -EDGE, 1, 1);

  /** The real part of the short training symbol; the imaginary part is the same. */
  static final float[] SHORT_TRAINING = signs("+-+--+0--++++", -24, 4, Math.sqrt(13.0 / 6));

  private static final byte[] POLARITY = new byte[127];

  static {
    Scrambler.apply(0x7f, POLARITY, 0, POLARITY.length);
  }

  private Carriers() {}

  /** The value of pilot 0 to 3 in a symbol, where symbol 0 is SIGNAL. */
  static float pilot(int pilot, int symbol) {
    int flip = POLARITY[symbol % POLARITY.length] ^ (pilot == 3 ? 1 : 0);
    return 1 - 2 * flip;
  }

  /** Turns each carrier k by k times {@code radians}. */
  static void tilt(IqBuffer spectrum, double radians) {
    double cycles = radians / (2 * Math.PI);
    Mixer.rotate(spectrum, 0, SIZE, cycles, -CENTRE * cycles);
  }

  private static float[] signs(String pattern, int firstCarrier, int step, double magnitude) {
    float[] values = new float[SIZE];
    for (int n = 0; n < pattern.length(); n++) {
      int sign = "-0+".indexOf(pattern.charAt(n)) - 1;
      values[CENTRE + firstCarrier + n * step] = (float) (sign * magnitude);
    }
    return values;
  }
}
