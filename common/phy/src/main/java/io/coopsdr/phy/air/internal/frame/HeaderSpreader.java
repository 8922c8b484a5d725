package io.coopsdr.phy.air.internal.frame;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.BLOCK;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.HEADER_BLOCKS;
import static io.coopsdr.phy.air.internal.frame.HeaderCoder.CODED_BITS;
import static io.coopsdr.phy.air.internal.frame.Training.TONES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;

/**
 * Spreads each coded header bit over eight chips, on the tones of ten blocks, under a cover that is
 * the relay's own. The header then survives other relays of any timing, and their copies add.
 */
public final class HeaderSpreader {
  private static final int BATCH = 16;

  /** What the matched filter's buffer must hold: a whole batch, which transposes fastest. */
  public static final int MATCHED_SAMPLES = BATCH * BLOCK;

  private static final float LEVEL = (float) (1 / Math.sqrt(2 * TONES));

  /** For each pair of chips, its tone's place in the batch and the first of its two coded bits. */
  private static final int[] PLACE = new int[HEADER_BLOCKS * TONES];

  private static final int[] FIRST_BIT = new int[PLACE.length];

  static {
    for (int pair = 0; pair < PLACE.length; pair++) {
      PLACE[pair] = Training.bin(pair % TONES) * BATCH + pair / TONES;
      // The factor puts neighbours in the code on distant tones.
      FIRST_BIT[pair] = 2 * (pair * 28 % (CODED_BITS / 2));
    }
  }

  private final Fft fft = new Fft(BLOCK);
  private final IqBuffer lanes = new IqBuffer(BLOCK * BATCH);

  public void spread(Training training, byte[] coded, IqBuffer out, int offset) {
    float[] cover = training.headerCover;
    lanes.clear(0, lanes.length());
    for (int pair = 0; pair < PLACE.length; pair++) {
      int bit = FIRST_BIT[pair];
      lanes.i()[PLACE[pair]] = LEVEL * cover[2 * pair] * (2 * coded[bit] - 1);
      lanes.q()[PLACE[pair]] = LEVEL * cover[2 * pair + 1] * (2 * coded[bit + 1] - 1);
    }
    fft.inverse(lanes, BATCH);
    Transpose.scatter(lanes, BATCH, BLOCK, HEADER_BLOCKS, out, offset, BLOCK);
  }

  /**
   * Turns the channel's matched-filter output into a value for each coded bit. Its real part is the
   * bit's log-likelihood ratio, once any turn of the channel since it was measured is undone.
   */
  public void despread(Training training, IqBuffer matched, double noisePower, IqBuffer values) {
    transform(matched);
    float[] cover = training.headerCover;
    float scale = (float) (4 * LEVEL / noisePower);
    float[] tonesI = lanes.i(), tonesQ = lanes.q();
    for (int first = 0; first < CODED_BITS / 2; first++) {
      float evenI = 0, evenQ = 0, oddI = 0, oddQ = 0;
      for (int pair = first; pair < PLACE.length; pair += CODED_BITS / 2) {
        float i = tonesI[PLACE[pair]], q = tonesQ[PLACE[pair]];
        evenI += cover[2 * pair] * i;
        evenQ += cover[2 * pair] * q;
        oddI += cover[2 * pair + 1] * q;
        oddQ -= cover[2 * pair + 1] * i;
      }
      int bit = FIRST_BIT[first];
      values.i()[bit] = scale * evenI;
      values.q()[bit] = scale * evenQ;
      values.i()[bit + 1] = scale * oddI;
      values.q()[bit + 1] = scale * oddQ;
    }
  }

  /** Adds each tone of {@code matched}, without its cover and times {@code weight}, to a point. */
  public void addTones(Training training, IqBuffer matched, double weight, IqBuffer points) {
    transform(matched);
    float scale = (float) (weight / (BLOCK * LEVEL * Math.sqrt(2)));
    for (int pair = 0; pair < points.length(); pair++) {
      points.i()[pair] += scale * training.headerCover[2 * pair] * lanes.i()[PLACE[pair]];
      points.q()[pair] += scale * training.headerCover[2 * pair + 1] * lanes.q()[PLACE[pair]];
    }
  }

  /** The first QPSK symbols of a header, without cover, at unit power. */
  public static IqBuffer symbols(byte[] coded, int count) {
    IqBuffer points = new IqBuffer(count);
    for (int pair = 0; pair < count; pair++) {
      points.i()[pair] = (float) Math.sqrt(0.5) * (2 * coded[FIRST_BIT[pair]] - 1);
      points.q()[pair] = (float) Math.sqrt(0.5) * (2 * coded[FIRST_BIT[pair] + 1] - 1);
    }
    return points;
  }

  private void transform(IqBuffer matched) {
    Transpose.gather(matched, 0, BLOCK, BLOCK, BATCH, lanes, BATCH);
    fft.forward(lanes, BATCH);
  }
}
