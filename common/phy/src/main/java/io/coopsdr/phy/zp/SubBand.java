package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.RootRaisedCosine;
import java.util.Arrays;

/**
 * A group's band on the air. Its blocks run at a third of the sample rate, each row sent as a
 * root-raised-cosine pulse that is centred on the band, so no separate mixer is needed. The bands
 * span 0.015 to 0.415 cycles per sample on either side of the carrier.
 */
final class SubBand {
  static final int BANDS = 2;
  static final int SAMPLES_PER_ROW = 3;

  /** Rows that a pulse reaches across. */
  static final int PULSE_ROWS = 12;

  static final int PULSE_SAMPLES = PULSE_ROWS * SAMPLES_PER_ROW + 1;
  static final int BLOCK_SAMPLES = TonePlan.BLOCK * SAMPLES_PER_ROW;

  private static final double CENTER_CYCLES_PER_SAMPLE = 0.215;
  private static final double ROLL_OFF = 0.2;

  private static final IqBuffer SHAPE =
      new IqBuffer(
          RootRaisedCosine.taps(ROLL_OFF, SAMPLES_PER_ROW, PULSE_ROWS), new float[PULSE_SAMPLES]);

  private SubBand() {}

  /** Where a tone lies on the air: at its image that is nearest the band's centre. */
  static double cyclesPerSample(int band, int tone) {
    double centre = (2 * band - 1) * CENTER_CYCLES_PER_SAMPLE,
        rows = (double) tone / TonePlan.TONES;
    return (rows + Math.rint(centre * SAMPLES_PER_ROW - rows)) / SAMPLES_PER_ROW;
  }

  /** Writes a band's {@link #pulse} once, at unit energy and shifted in frequency. */
  static void tunedPulse(int band, double cfoCyclesPerSample, IqBuffer out, int offset) {
    double cycles = (2 * band - 1) * CENTER_CYCLES_PER_SAMPLE + cfoCyclesPerSample;
    Mixer.rotate(
        SHAPE, 0, out, offset, PULSE_SAMPLES, cycles, 0, (float) (1 / Math.sqrt(SAMPLES_PER_ROW)));
  }

  /** A band's pulse in every lane. Its energy of 3 keeps the power per sample; band 0 is lower. */
  static IqBuffer pulse(int band) {
    IqBuffer pulse = Lanes.rows(PULSE_SAMPLES);

    for (int n = 0; n < PULSE_SAMPLES; n++) {
      Arrays.fill(pulse.i(), n * COUNT, (n + 1) * COUNT, SHAPE.i()[n]);
    }
    Lanes.rotate(pulse, pulse, PULSE_SAMPLES, (2 * band - 1) * CENTER_CYCLES_PER_SAMPLE);
    return pulse;
  }
}
