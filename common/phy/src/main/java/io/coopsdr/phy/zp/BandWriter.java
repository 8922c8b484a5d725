package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;
import static io.coopsdr.phy.zp.SubBand.BLOCK_SAMPLES;
import static io.coopsdr.phy.zp.SubBand.PULSE_ROWS;
import static io.coopsdr.phy.zp.SubBand.PULSE_SAMPLES;
import static io.coopsdr.phy.zp.SubBand.SAMPLES_PER_ROW;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.List;
import java.util.stream.IntStream;

/** Puts one relay's blocks on its sub-band. */
final class BandWriter {
  private final Grouping grouping;
  private final ZpEncoder encoder;
  private final List<IqBuffer> pulses =
      IntStream.range(0, SubBand.BANDS).mapToObj(SubBand::pulse).toList();
  private final IqBuffer sweep = Lanes.rows(1);
  private final IqBuffer pulse = Lanes.rows(PULSE_SAMPLES);
  private final IqBuffer rows = Lanes.rows(PULSE_ROWS + TonePlan.BLOCK);
  private final IqBuffer samples = Lanes.rows(BLOCK_SAMPLES);
  private final IqBuffer stream = Lanes.rows(BLOCK_SAMPLES);

  BandWriter(Grouping grouping, ToneMapper modulation) {
    this.grouping = grouping;
    encoder = new ZpEncoder(AirLayout.PLAN, modulation);
  }

  /** Writes {@code blocks} blocks into segments that start {@code stride} samples apart. */
  void write(int role, byte[] bits, int blocks, IqBuffer out, int offset, int stride) {
    for (int first = 0; first < blocks; first += COUNT) {
      int count = Math.min(COUNT, blocks - first);
      encoder.encode(bits, first * encoder.bitsPerBlock(), count);
      encoder.write(grouping.shift(role), rows, PULSE_ROWS);
      turnPulse(role, first);
      interpolate(grouping.shift(role));
      Transpose.scatter(samples, COUNT, BLOCK_SAMPLES, COUNT, stream, 0, BLOCK_SAMPLES);
      for (int block = first; block < first + count; block++) {
        int start = offset + AirLayout.segmentOf(block) * stride + AirLayout.offsetOf(block);
        stream.copyTo((block - first) * BLOCK_SAMPLES, out, start, BLOCK_SAMPLES);
      }
    }
  }

  private void turnPulse(int role, int firstBlock) {
    for (int lane = 0; lane < COUNT; lane++) {
      Lanes.setPhase(sweep, lane, AirLayout.sweepCycles(grouping.place(role), firstBlock + lane));
    }
    Lanes.clear(pulse, 0, PULSE_SAMPLES);
    Lanes.products(
        Term.PLUS, sweep, 0, pulses.get(grouping.group(role)), 0, PULSE_SAMPLES, pulse, 0);
  }

  /** samples[n] = Σ_m rows[m] · pulse[n - 3m]. The pulses' tails end within the zero pad. */
  private void interpolate(int shift) {
    Lanes.clear(samples, 0, BLOCK_SAMPLES);
    for (int phase = 0; phase < SAMPLES_PER_ROW; phase++) {
      int taps = phase == 0 ? PULSE_ROWS + 1 : PULSE_ROWS;
      for (int m = shift + 1; m < shift + TonePlan.TONES + PULSE_ROWS; m += 2) {
        int n = m * SAMPLES_PER_ROW + phase;
        Lanes.twoDots(
            Term.PLUS,
            pulse,
            phase,
            SAMPLES_PER_ROW,
            rows,
            PULSE_ROWS + m,
            -1,
            taps,
            samples,
            n,
            n - SAMPLES_PER_ROW);
      }
    }
  }
}
