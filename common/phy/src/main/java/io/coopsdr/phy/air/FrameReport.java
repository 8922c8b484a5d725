package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns a finished frame into what the listener gets. */
final class FrameReport {
  /** The ends of the preamble border on data that may not have been subtracted. */
  private static final int EDGE_SAMPLES = 64;

  private static final double MAX_SNR = 1e6;

  private FrameReport() {}

  static RelayedFrame of(OpenFrame frame, List<BurstChannel> links, IqBuffer constellation) {
    long start = frame.start();
    double snr = 0;
    Map<Integer, RelayEstimate> relays = new TreeMap<>();
    for (BurstChannel link : links) {
      // Each figure is that of the antenna on which it is best.
      double power = 0, quietest = Double.POSITIVE_INFINITY;
      for (Burst burst : frame.bursts()) {
        if (burst.antenna() == link.burst().antenna()) {
          power += burst.power();
          long from = burst.start() + EDGE_SAMPLES;
          quietest =
              Math.min(quietest, burst.residual().power(from, PREAMBLE_SAMPLES - 2 * EDGE_SAMPLES));
        }
      }
      double noise = Math.max(quietest, power / MAX_SNR);
      snr = Math.max(snr, power / noise);
      relays.merge(
          link.burst().relayId(),
          estimate(link, start, noise),
          (one, other) -> one.snrDb() >= other.snrDb() ? one : other);
    }
    return new RelayedFrame(
        start,
        frame.end(),
        frame.header().sequence(),
        frame.crcOk(),
        frame.payload(),
        10 * Math.log10(snr),
        List.copyOf(relays.values()),
        constellation,
        frame.codec().format().modeNumber());
  }

  private static RelayEstimate estimate(BurstChannel link, long frameStart, double noise) {
    Burst burst = link.burst();
    int first = Math.max((int) Math.round(burst.firstPath()) - Branch.PRECURSOR, 0);
    int count = Math.min(Branch.TAPS, Taps.TAPS - first);
    IqBuffer taps = new IqBuffer(Branch.TAPS);
    Samples.scale(burst.taps(), first, 1 / RelayTransmitter.LEVEL, 0, taps, 0, count);
    int origin = (int) (burst.origin() - frameStart);
    return new RelayEstimate(
        burst.relayId(),
        burst.role(),
        origin + burst.firstPath(),
        link.cfoCyclesPerSample(),
        10 * Math.log10(burst.power() / noise),
        taps,
        origin + first);
  }
}
