package io.coopsdr.lab.study;

import io.coopsdr.lab.internal.Estimate;
import io.coopsdr.phy.scheme.CodeRate;
import io.coopsdr.phy.scheme.Mode;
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
        Map<String, Object> row = row(scheme, "relays", relays);
        putCost(row, probe, scheme, link);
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
  },

  /**
   * The SNR of 10% frame error in every mode. Links of other than two relays get a third of the
   * frames.
   */
  MODES {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      for (int relays = 1; relays <= scheme.maxRelays(); relays++) {
        Staircase stairs = new Staircase(probe.seed(), probe.errors() / (relays == 2 ? 1 : 3));
        double snrDb = Double.NaN;
        for (Mode mode : scheme.modes()) {
          String link = "--relays " + relays + " --mode " + mode.number();
          snrDb = stairs.thresholdDb(scheme, link, 0.1, Staircase.FADING_STEP_DB, snrDb + 2);
          Map<String, Object> row = row(scheme, "relays", relays);
          row.put("mode", mode.number());
          row.put("snr_db", tenths(snrDb));
          rows.accept(row);
        }
      }
    }
  },

  /**
   * The decades by which two relays' frame error falls per 10 dB on flat Rayleigh links, from 10%.
   */
  DIVERSITY {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      Staircase stairs = new Staircase(probe.seed(), 2 * probe.errors());
      double snrDb = Double.NaN;
      for (Mode mode : scheme.modes()) {
        String link = "--rays 0 --mode " + mode.number();
        snrDb = stairs.thresholdDb(scheme, link, 0.1, Staircase.FADING_STEP_DB, snrDb + 2);
        double rate =
            Double.isNaN(snrDb)
                ? Double.NaN
                : probe.frameErrorRate(scheme, link, snrDb + SLOPE_SPAN_DB, 200L * probe.errors());
        Map<String, Object> row = row(scheme, "mode", mode.number());
        row.put("snr_db", tenths(snrDb));
        row.put("fer_6_db_up", rate);
        row.put("slope", tenths(10 * Math.log10(0.1 / rate) / SLOPE_SPAN_DB));
        rows.accept(row);
      }
    }
  },

  /**
   * What LDPC gains over the K=7 code at 1% frame error, in the first mode of rate 1/2 and the last
   * of 3/4.
   */
  CODING {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      Staircase stairs = new Staircase(probe.seed(), probe.errors());
      for (CodeRate rate : List.of(CodeRate.R1_2, CodeRate.R3_4)) {
        List<Mode> modes = scheme.modes().stream().filter(each -> each.codeRate() == rate).toList();
        if (!modes.isEmpty()) {
          Mode mode = modes.get(rate == CodeRate.R1_2 ? 0 : modes.size() - 1);
          Map<String, Object> row = row(scheme, "mode", mode.number());
          for (boolean steady : new boolean[] {true, false}) {
            String link = "--mode " + mode.number() + (steady ? " --rays 0 --fading none" : "");
            double stepDb = steady ? Staircase.STEADY_STEP_DB : Staircase.FADING_STEP_DB;
            double ldpcDb = stairs.thresholdDb(scheme, link, 0.01, stepDb, 0);
            double k7Db = stairs.thresholdDb(scheme, link + " --k7", 0.01, stepDb, ldpcDb + 1);
            row.put(steady ? "steady_db" : "fading_db", tenths(ldpcDb));
            row.put(steady ? "steady_gain" : "fading_gain", tenths(k7Db - ldpcDb));
          }
          rows.accept(row);
        }
      }
    }
  },

  /** As {@link #ESTIMATION}, for two relays in motion and for two that overlap far out of step. */
  TRACKING {
    @Override
    public void run(AirProbe probe, Scheme scheme, Consumer<Map<String, Object>> rows) {
      for (int[] dopplerAndSkew : new int[][] {{500, 0}, {0, 2000}}) {
        Map<String, Object> row = row(scheme, "doppler_hz", dopplerAndSkew[0]);
        row.put("skew_samples", dopplerAndSkew[1]);
        putCost(
            row, probe, scheme, "--doppler " + dopplerAndSkew[0] + " --skew " + dopplerAndSkew[1]);
        rows.accept(row);
      }
    }
  };

  private static final double SLOPE_SPAN_DB = 6;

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

  private static void putCost(Map<String, Object> row, AirProbe probe, Scheme scheme, String link) {
    Estimate known = probe.threshold(scheme, link + " --true-parameters", 0.1, 2);
    Estimate estimated = probe.threshold(scheme, link, 0.1, 2);
    row.put("known_db", tenths(known.value()));
    row.put("estimated_db", tenths(estimated.value()));
    put(row, "cost", estimated.minus(known));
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
