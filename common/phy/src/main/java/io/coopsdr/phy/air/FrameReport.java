package io.coopsdr.phy.air;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns a finished frame into what the listener gets. */
final class FrameReport {
  private FrameReport() {}

  static RelayedFrame of(OpenFrame frame, List<BurstChannel> links, IqBuffer constellation) {
    long start = frame.start();
    double[] noise =
        new double[links.stream().mapToInt(link -> link.burst().antenna() + 1).max().orElse(0)];
    double snr = 0;
    Map<Integer, Double> snrs = new TreeMap<>();
    Map<Integer, BurstChannel> clearest = new TreeMap<>();
    for (BurstChannel link : links) {
      Burst burst = link.burst();
      if (noise[burst.antenna()] == 0) {
        noise[burst.antenna()] = frame.noisePower(burst.antenna());
      }
      double own = burst.power() / noise[burst.antenna()];
      snr += own;
      snrs.merge(burst.relayId(), own, Double::sum);
      clearest.merge(
          burst.relayId(),
          link,
          (other, same) ->
              other.burst().power() / noise[other.burst().antenna()] >= own ? other : same);
    }
    List<RelayEstimate> relays = new ArrayList<>();
    clearest.forEach((id, link) -> relays.add(estimate(link, start, snrs.getOrDefault(id, 0.0))));
    return new RelayedFrame(
        start,
        frame.end(),
        frame.header().sequence(),
        frame.crcOk(),
        frame.payload(),
        10 * Math.log10(snr),
        List.copyOf(relays),
        constellation,
        frame.codec().format().modeNumber());
  }

  private static RelayEstimate estimate(BurstChannel link, long frameStart, double snr) {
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
        10 * Math.log10(snr),
        taps,
        origin + first);
  }
}
