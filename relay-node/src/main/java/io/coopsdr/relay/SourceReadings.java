package io.coopsdr.relay;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.phy.wifi.WifiFrame;
import java.util.DoubleSummaryStatistics;

/** How a relay has heard the source, for its status. */
final class SourceReadings {
  private final DoubleSummaryStatistics snr = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics cfo = new DoubleSummaryStatistics();
  private double latestSnrDb = Double.NaN;
  private double latestCfo = Double.NaN;

  /** Shows a frame's SNR as the latest, and its offset too if that can be trusted. */
  void show(WifiFrame frame, boolean withOffset) {
    latestSnrDb = frame.snrDb();
    latestCfo = withOffset ? frame.cfo() : latestCfo;
  }

  /** Failed frames belong in the mean too, or it would leave out the fades. */
  void addSnr(WifiFrame frame) {
    snr.accept(Math.pow(10, frame.snrDb() / 10));
  }

  void countHeard(WifiFrame frame) {
    cfo.accept(frame.cfo());
  }

  long framesHeard() {
    return cfo.getCount();
  }

  void report(ObjectNode status, double sampleRateHz) {
    status
        .put("snr_db", rounded(latestSnrDb, 1))
        .put("mean_snr_db", rounded(10 * Math.log10(snr.getAverage()), 1))
        .put("latest_cfo_hz", rounded(latestCfo * sampleRateHz, 1))
        .put("cfo_hz", rounded(cfo.getSum() / cfo.getCount() * sampleRateHz, 1));
  }
}
