package io.coopsdr.phy.amplify.internal;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.WifiFrame;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The symbol that each relay puts before its copy, which would otherwise look like the source's own
 * frame. It tells the destination whose copy it has, and keeps relays from amplifying each other.
 */
final class Tags {
  /** Who sent a frame that has no tag. */
  static final int SOURCE = 0;

  static final int SAMPLES = 256;

  /** From the start of a tag to the start of its frame, with room for paths that come early. */
  static final int LEAD_SAMPLES = SAMPLES + 8;

  /** A tag fills the band of phase I: bins ±1 to ±104. */
  private static final int EDGE = 104;

  private static final int FIRST_LAG = -8;
  private static final int LAGS = 25;

  /**
   * Noise leaves 25/256 ± 0.02 of the correlation's energy within the lags, and a tag at 0 dB more
   * than half.
   */
  private static final double MIN_SHARE = 0.25;

  /** Bins are limited to this many times their median power, so that a tone or DC hides no tag. */
  private static final float LIMIT = 4;

  private final Fft fft = new Fft(SAMPLES);
  private final IqBuffer[] spectra;
  private final IqBuffer heard = new IqBuffer(SAMPLES);
  private final IqBuffer response = new IqBuffer(SAMPLES);
  private final float[] powers = new float[SAMPLES];
  private final float[] sorted = new float[SAMPLES];

  Tags(int relays) {
    spectra = new IqBuffer[relays];
    // The sequence of java.util.Random is specified, and so fit for a format.
    Random random = new Random(1);
    float level = (float) Math.sqrt(0.25 / EDGE);
    for (int relay = 0; relay < relays; relay++) {
      spectra[relay] = new IqBuffer(SAMPLES);
      for (int k = -EDGE; k <= EDGE; k++) {
        if (k != 0) {
          spectra[relay].i()[k & (SAMPLES - 1)] = random.nextBoolean() ? level : -level;
          spectra[relay].q()[k & (SAMPLES - 1)] = random.nextBoolean() ? level : -level;
        }
      }
    }
  }

  /** Writes a relay's tag at the start of {@code out}, on the carrier that its frame has. */
  void write(int relayId, double rms, double cfoCyclesPerSample, IqBuffer out) {
    fft.inverse(spectra[relayId - 1], 0, out, 0);
    Samples.scale(out, 0, SAMPLES, (float) rms);
    Mixer.rotate(out, 0, SAMPLES, cfoCyclesPerSample, 0);
  }

  /** The id of the relay whose tag precedes a frame on any antenna, or {@link #SOURCE}. */
  int senderOf(WifiFrame frame, List<Past> antennas) {
    int sender = SOURCE;
    double best = MIN_SHARE;
    for (Past antenna : antennas) {
      antenna.read(frame.startSample() - LEAD_SAMPLES, heard, 0, SAMPLES);
      Mixer.rotate(heard, 0, SAMPLES, -frame.cfo(), 0);
      fft.forward(heard, 0, heard, 0);
      limitPeaks();
      for (int id = 1; id <= spectra.length; id++) {
        double share = shareWithinLags(spectra[id - 1]);
        if (share > best) {
          best = share;
          sender = id;
        }
      }
    }
    return sender;
  }

  private void limitPeaks() {
    Samples.magnitudeSquared(heard, 0, powers, 0, SAMPLES);
    System.arraycopy(powers, 0, sorted, 0, SAMPLES);
    Arrays.sort(sorted);
    float limit = LIMIT * sorted[SAMPLES - EDGE];
    for (int k = 0; k < SAMPLES; k++) {
      if (powers[k] > limit) {
        float gain = (float) Math.sqrt(limit / powers[k]);
        heard.i()[k] *= gain;
        heard.q()[k] *= gain;
      }
    }
  }

  private double shareWithinLags(IqBuffer tag) {
    Samples.multiplyConjugate(heard, 0, tag, 0, response, 0, SAMPLES);
    fft.inverse(response, 0, response, 0);
    double within =
        Samples.energy(response, SAMPLES + FIRST_LAG, -FIRST_LAG)
            + Samples.energy(response, 0, LAGS + FIRST_LAG);
    return within / Samples.energy(response, 0, SAMPLES);
  }
}
