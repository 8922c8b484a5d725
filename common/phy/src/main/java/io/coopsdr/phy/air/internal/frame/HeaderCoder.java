package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Viterbi;
import org.jspecify.annotations.Nullable;

/** The header's K=7 code, and the tests that tell whether a burst carries a given header. */
public final class HeaderCoder {
  private static final int INPUT_BITS = Header.BITS + ConvolutionalCode.TAIL_BITS;
  public static final int CODED_BITS = 2 * INPUT_BITS;

  /** Noise alone agrees this well with a header once in 4000 times. */
  private static final double MIN_AGREEMENT_SIGMAS = 3.5;

  /** The same odds when the phase is free. */
  private static final double MIN_TURNED_AGREEMENT_SIGMAS = 4.1;

  /** How much likelier than the true word the best of all words may look in a very weak burst. */
  private static final double MAX_SHORTFALL_NATS = 24;

  private final Viterbi viterbi = new Viterbi();
  private final byte[] bits = new byte[INPUT_BITS];
  private final byte[] coded = new byte[CODED_BITS];
  private final IqBuffer turned = new IqBuffer(CODED_BITS);

  /** The coded bits, valid until the next call of any method. */
  public byte[] encode(long word) {
    Bits.write(word, Header.BITS, bits, 0);
    Bits.write(0, ConvolutionalCode.TAIL_BITS, bits, Header.BITS);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, INPUT_BITS, coded, 0);
    return coded;
  }

  /** The header, or null if its check fails. */
  public @Nullable Header decode(float[] llrs) {
    long word = likeliest(llrs);
    Header header = Header.unpack(word);
    return header.pack() == word ? header : null;
  }

  /**
   * Turns despread values, if the check holds only at another phase. A channel that fades or
   * wanders has turned since the opening; the values are BPSK, so their squares show the turn but
   * for half a cycle, and the check settles that.
   *
   * @return whether the check holds
   */
  public boolean align(IqBuffer values) {
    if (decode(values.i()) != null) {
      return true;
    }
    double squaresI = 0, squaresQ = 0;
    for (int n = 0; n < CODED_BITS; n++) {
      double i = values.i()[n], q = values.q()[n];
      squaresI += i * i - q * q;
      squaresQ += 2 * i * q;
    }
    double radians = Math.atan2(squaresQ, squaresI) / 2;
    if (decode(turnBack(values, radians)) != null
        || decode(turnBack(values, radians + Math.PI)) != null) {
      turned.copyTo(0, values, 0, CODED_BITS);
      return true;
    }
    return false;
  }

  /** Whether despread values, perhaps too weak to decode alone, are those of this header. */
  public boolean carries(IqBuffer values, Header header) {
    long word = header.pack();
    double radians = Math.atan2(correlation(values.q(), word), correlation(values.i(), word));
    return agrees(values.i(), word, MIN_AGREEMENT_SIGMAS)
        || agrees(turnBack(values, radians), word, MIN_TURNED_AGREEMENT_SIGMAS);
  }

  /** How well despread values fit a header at their best phase. */
  public double likeness(IqBuffer values, Header header) {
    long word = header.pack();
    return Math.hypot(correlation(values.i(), word), correlation(values.q(), word));
  }

  private boolean agrees(float[] llrs, long word, double sigmas) {
    double energy = 0;
    for (float llr : llrs) {
      energy += (double) llr * llr;
    }
    double fit = correlation(llrs, word);
    if (!(fit > sigmas * Math.sqrt(energy))) {
      return false;
    }
    // Honest soft bits have a variance of twice their mean; a moving channel leaves them more.
    double best = correlation(llrs, likeliest(llrs));
    double scatter = energy - best * best / CODED_BITS;
    double trust = scatter > 2 * best ? 2 * best / scatter : 1;
    return trust * (best - fit) < 2 * MAX_SHORTFALL_NATS;
  }

  /** Twice the log-likelihood of a word, but for a constant. */
  private double correlation(float[] llrs, long word) {
    byte[] sent = encode(word);
    double sum = 0;
    for (int n = 0; n < CODED_BITS; n++) {
      sum += llrs[n] * (2 * sent[n] - 1);
    }
    return sum;
  }

  /** The soft bits with a turn undone, valid until the next call. */
  private float[] turnBack(IqBuffer values, double radians) {
    Samples.scale(
        values, 0, (float) Math.cos(radians), (float) -Math.sin(radians), turned, 0, CODED_BITS);
    return turned.i();
  }

  private long likeliest(float[] llrs) {
    viterbi.decode(llrs, 0, INPUT_BITS, bits, 0);
    return Bits.read(bits, 0, Header.BITS);
  }
}
