package io.coopsdr.lab.study;

import io.coopsdr.lab.internal.Estimate;
import io.coopsdr.phy.scheme.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The questions put to every scheme on the air. Each answers in rows of named values. */
public enum Study {
  /** What estimating the channel costs, against a receiver that is told it; and the error floor. */
  ESTIMATION {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      for (int relays : List.of(2, scheme.maxRelays()).stream().distinct().toList()) {
        String link = "--relays " + relays;
        double known = probe.thresholdDb(scheme, link + " --true-parameters", 0.1, 2);
        double estimated = probe.thresholdDb(scheme, link, 0.1, 2);
        Map<String, Object> row = row(scheme, "relays", relays);
        row.put("known_db", tenths(known));
        row.put("estimated_db", tenths(estimated));
        row.put("cost_db", tenths(estimated - known));
        row.put("fer_at_30_db", probe.frameErrorRate(scheme, link, 30, 50L * probe.errors()));
        rows.accept(row);
      }
    }
  },

  /** The SNR of 1% frame error on flat Rayleigh links, by the number of relays that share it. */
  COOPERATION {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      cooperate(probe, scheme, "--rays 0", rows);
    }
  },

  /** Frame error of two skewed relays, 1 dB above where the better one alone loses 10%. */
  SKEW {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      String equal = "--rays 0 --fading none", faded = "--rays 0,2";
      double equalDb = probe.thresholdDb(scheme, equal + " --best-alone", 0.1, 0.5) + 1;
      double fadedDb = probe.thresholdDb(scheme, faded + " --best-alone", 0.1, 2) + 1;
      for (int skew : SKEWS_SAMPLES) {
        long frames = 2L * probe.errors();
        Map<String, Object> row = row(scheme, "skew_samples", skew);
        row.put("equal_snr_db", tenths(equalDb));
        row.put(
            "equal_fer", probe.frameErrorRate(scheme, equal + " --skew " + skew, equalDb, frames));
        row.put("faded_snr_db", tenths(fadedDb));
        row.put(
            "faded_fer", probe.frameErrorRate(scheme, faded + " --skew " + skew, fadedDb, frames));
        rows.accept(row);
      }
    }
  },

  /** Frame error of the longest frame from two relays that do not correct their carriers. */
  OFFSETS {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      for (String[] carrierAndPpm : CARRIERS_AND_PPM) {
        String link =
            "--frame-bytes 4095 --fading none --precorrect off --carrier %se6 --ppm %s"
                .formatted(carrierAndPpm[0], carrierAndPpm[1]);
        Map<String, Object> row = row(scheme, "carrier_mhz", Integer.parseInt(carrierAndPpm[0]));
        row.put("ppm", carrierAndPpm[1]);
        row.put(
            "fer_at_10_db",
            probe.frameErrorRate(scheme, link, 10, Math.max(probe.errors() / 4, 1)));
        rows.accept(row);
      }
    }
  },

  /**
   * As {@link #COOPERATION}, on the emulator's two paths, where one relay has diversity already.
   */
  MULTIPATH {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      cooperate(probe, scheme, "--rays 0,1.4", rows);
    }
  };

  /** From inside the codes' windows to 66 ms at 2 MS/s. */
  private static final int[] SKEWS_SAMPLES = {
    0, 10, 20, 30, 40, 64, 100, 500, 2000, 8000, 14_000, 40_000, 132_000
  };

  /** A subcarrier is 72.2 ppm at 433 MHz, 34.15 at 915 and 13.02 at 2400. */
  private static final String[][] CARRIERS_AND_PPM = {
    {"433", "40,0"},
    {"433", "-40,-3.9"},
    {"915", "20,-20"},
    {"915", "34.15,0"},
    {"915", "-40,-22.92"},
    {"2400", "40,0"},
    {"2400", "-19.53,19.53"},
    {"2400", "-40,-26.98"},
    {"2400", "6.51,-26.04"},
    {"2400", "40,39"}
  };

  /** Measures one scheme. */
  public abstract void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows);

  private static void cooperate(
      AirProbe probe, Scheme scheme, String channel, Consumer<Map<String, Object>> rows) {
    String link = channel + " --frame-bytes 250 --relays ";
    Estimate alone = probe.threshold(scheme, link + 1, 0.01, 2);
    for (int relays = 1; relays <= scheme.maxRelays(); relays *= 2) {
      Estimate own = relays == 1 ? alone : probe.threshold(scheme, link + relays, 0.01, 2);
      Map<String, Object> row = row(scheme, "relays", relays);
      put(row, "snr", own);
      put(row, "gain", relays == 1 ? new Estimate(0, 0, 0) : alone.minus(own));
      rows.accept(row);
    }
  }

  private static void put(Map<String, Object> row, String name, Estimate estimate) {
    row.put(name + "_db", tenths(estimate.value()));
    row.put(name + "_low_db", tenths(estimate.low()));
    row.put(name + "_high_db", tenths(estimate.high()));
  }

  private static Map<String, Object> row(Scheme scheme, String key, int value) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("scheme", scheme.name());
    row.put(key, value);
    return row;
  }

  private static double tenths(double value) {
    return Math.rint(10 * value) / 10;
  }
}
