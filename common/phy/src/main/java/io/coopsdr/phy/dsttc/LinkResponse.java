package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Branch;
import org.jspecify.annotations.Nullable;

/**
 * One relay's pulse as it arrives, q = taps ∗ pulse, for one segment per lane. It carries the
 * relay's fractional delay in that segment, so filtering with it is also the symbol timing.
 */
final class LinkResponse {
  static final int SAMPLES = Branch.TAPS + PulseShaper.PULSE_SAMPLES - 1;

  /** The share of the energy that is left out at each end, to shorten the filter. */
  private static final double TRIMMED_SHARE = 3e-4;

  private static final int HISTORY = PulseShaper.PULSE_SAMPLES - 1;
  private static final RowMap SHAPING = shaping();

  /** The complex values, with {@link #SAMPLES} zeros on each side. */
  final float[] rows = LaneKernels.rows(2 * 3 * SAMPLES);

  /** The relay's role times the axes, plus the axis. */
  int role;

  double radiansPerSample;

  /** The link's loop, if its gain is followed within the segment. */
  @Nullable TrackedLink tracked;

  /** The first sample that is kept, and the one after the last. */
  int start;

  int end;

  private final float[] taps = LaneKernels.rows(2 * (SAMPLES + HISTORY));
  private final float[] energies = new float[SAMPLES];

  private final int axes;

  /** The response of one axis of a relay that sends on {@code axes}. */
  LinkResponse(int axes) {
    this.axes = axes;
  }

  private static RowMap shaping() {
    RowMap map = new RowMap(2 * SAMPLES, PulseShaper.PULSE_SAMPLES, 2);
    for (int row = 0; row < map.outputs(); row++) {
      map.firstRows[row] = row;
      for (int t = 0; t < map.terms; t++) {
        map.weights[row * map.terms + t] = PulseShaper.pulse(HISTORY - t);
      }
    }
    return map;
  }

  /** The row of a sample's real part. */
  static int row(int sample) {
    return 2 * (SAMPLES + sample);
  }

  /** Takes {@code lanes} segments' taps, each times its lane's gain. */
  void load(
      LaneKernels kernels, Branch.Link link, int axis, int firstSegment, int lanes, float[] gains) {
    role = link.role() * axes + axis;
    float level = (float) (1 / Math.sqrt(axes));
    double sweep = 2 * Math.PI * AirSettings.sweepCyclesPerSample(link.role());
    radiansPerSample = 2 * Math.PI * link.cfoCyclesPerSample() + sweep;
    LaneKernels.fill(taps, 2 * HISTORY, 2 * Branch.TAPS, 0);
    for (int lane = 0; lane < lanes; lane++) {
      IqBuffer given = link.taps(firstSegment + lane);
      for (int l = 0; l < Branch.TAPS; l++) {
        taps[2 * (HISTORY + l) * LANES + lane] = level * gains[lane] * given.i()[l];
        taps[(2 * (HISTORY + l) + 1) * LANES + lane] = level * gains[lane] * given.q()[l];
      }
    }
    // The sweep comes before the taps and the offset after them: exp(jν(n + PRECURSOR − l)).
    double phase = sweep * (HISTORY + Branch.PRECURSOR) + axis * Math.PI / 2;
    kernels.rotate(taps, 0, SAMPLES + HISTORY, phase, -sweep, taps);
    kernels.apply(SHAPING, taps, 0, rows, row(0));
    trim();
  }

  private void trim() {
    double total = 0;
    for (int n = 0; n < SAMPLES; n++) {
      float energy = 0;
      for (int at = row(n) * LANES; at < row(n + 1) * LANES; at++) {
        energy += rows[at] * rows[at];
      }
      energies[n] = energy;
      total += energy;
    }
    double allowed = Double.isFinite(total) ? TRIMMED_SHARE * total : 0;
    start = 0;
    for (double cut = energies[0]; cut < allowed; cut += energies[start]) {
      start++;
    }
    end = SAMPLES;
    for (double cut = energies[end - 1]; cut < allowed; cut += energies[end - 1]) {
      end--;
    }
    LaneKernels.fill(rows, row(0), 2 * start, 0);
    LaneKernels.fill(rows, row(end), 2 * (SAMPLES - end), 0);
  }
}
