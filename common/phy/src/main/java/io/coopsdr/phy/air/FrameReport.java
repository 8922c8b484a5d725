package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import java.util.Comparator;
import java.util.List;

/** Turns a finished frame into what the listener gets. */
final class FrameReport {
  /** The ends of the preamble border on data that may not have been subtracted. */
  private static final int EDGE_SAMPLES = 64;

  private static final double MAX_SNR = 1e6;

  private FrameReport() {}

  static RelayedFrame of(OpenFrame frame, Timeline residual, IqBuffer constellation) {
    double power = 0, quietest = Double.POSITIVE_INFINITY;
    for (Burst burst : frame.bursts) {
      power += burst.power;
      long from = burst.start() + EDGE_SAMPLES;
      quietest = Math.min(quietest, residual.power(from, PREAMBLE_SAMPLES - 2 * EDGE_SAMPLES));
    }
    double noise = Math.max(quietest, power / MAX_SNR);
    long start = frame.start();
    List<RelayEstimate> relays =
        frame.bursts.stream()
            .sorted(Comparator.comparingInt(burst -> burst.relayId))
            .map(burst -> estimate(burst, start, noise))
            .toList();
    return new RelayedFrame(
        start,
        frame.end(),
        frame.header.sequence(),
        frame.crcOk,
        frame.payload,
        10 * Math.log10(power / noise),
        relays,
        constellation);
  }

  private static RelayEstimate estimate(Burst burst, long frameStart, double noise) {
    int first = Math.max((int) Math.round(burst.firstPath) - Branch.PRECURSOR, 0);
    int count = Math.min(Branch.TAPS, Burst.TAPS - first);
    IqBuffer taps = new IqBuffer(Branch.TAPS);
    Samples.scale(burst.taps, first, 1 / RelayTransmitter.LEVEL, 0, taps, 0, count);
    int origin = (int) (burst.origin - frameStart);
    return new RelayEstimate(
        burst.relayId,
        burst.role,
        origin + burst.firstPath,
        burst.cfoCyclesPerSample + burst.extraCfoCyclesPerSample,
        10 * Math.log10(burst.power / noise),
        taps,
        origin + first);
  }
}
