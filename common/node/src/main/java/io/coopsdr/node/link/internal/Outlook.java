package io.coopsdr.node.link.internal;

import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the source knows of one direction's hops, and the chance that it gives each setting. */
final class Outlook {
  /** Taken for a link of which nothing is known. */
  private static final double UNKNOWN_DB = 6;

  /** A relay whose reports have not come for this many turns is judged by its other hop. */
  private static final int STALE_TURNS = 30;

  /** The prior odds that a relay has gone: switched off, cut off or always late. */
  private static final double GONE_ODDS = 0.01;

  /** Sets of relays that are less likely than this are counted as losses. */
  private static final double NEGLIGIBLE = 1e-3;

  private final int relays;
  private final boolean selects;
  private final List<Hops> hops = new ArrayList<>();
  private final Thresholds phaseOne = Thresholds.ofPhaseOne();
  private final Thresholds phaseTwo;
  private int lastSpeakers;

  /** One relay's two links; on a direct link, the first is the only one. */
  private static final class Hops {
    final SnrTrack first = new SnrTrack(2);
    final SnrTrack second = new SnrTrack(3);
    int turnsUnreported;
    double lastChance = 1;
    double goneOdds = GONE_ODDS;
  }

  /** The relays' sum, and how far below it they are worth if each carries only its own symbols. */
  private record Sum(double snrDb, double imbalanceDb) {}

  Outlook(Scheme scheme, AirTimes times) {
    relays = times.relays();
    selects = times.selects();
    phaseTwo = Thresholds.ofPhaseTwo(scheme, times.overlapsAskew());
    for (int n = 0; n < Math.max(1, relays); n++) {
      hops.add(new Hops());
    }
  }

  /** Takes a relay's reading of phase I. On a direct link the far end is number 1. */
  void addFirstHop(int relayId, Reading reading) {
    double snrDb = reading.snrDb().get(0);
    if (Double.isFinite(snrDb)) {
      hops.get(relayId - 1).first.add(snrDb);
      hops.get(relayId - 1).turnsUnreported = 0;
      phaseOne.learn(reading, snrDb, 0);
      if (!reading.ok()) {
        hops.get(relayId - 1).lastChance = 0;
      }
    }
  }

  /** Takes the far end's reading. */
  void addLastHop(Reading reading) {
    if (relays == 0) {
      addFirstHop(1, reading);
      return;
    }
    double[] snr = new double[relays];
    for (int n = 0; n < relays; n++) {
      Hops relay = hops.get(n);
      double snrDb = reading.snrDb().get(n);
      if (Double.isFinite(snrDb)) {
        snr[n] = Math.pow(10, snrDb / 10);
        relay.second.add(snrDb);
        relay.goneOdds = GONE_ODDS;
      } else if ((lastSpeakers >> n & 1) != 0) {
        // Bayes: its absence is the more telling, the surer it was to have decoded the frame.
        relay.goneOdds = Math.min(1 / GONE_ODDS, relay.goneOdds / (1 - 0.7 * relay.lastChance));
      }
    }
    Sum sum = sum(snr);
    if (Double.isFinite(sum.snrDb())) {
      phaseTwo.learn(reading, sum.snrDb(), sum.imbalanceDb());
    }
  }

  /** Notes how the frames of a turn were sent, which closes that turn. */
  void sent(Setting setting) {
    lastSpeakers = setting.speakers();
    double thresholdDb =
        phaseOne.thresholdDb(Ladders.RATES.indexOf(setting.rate()), setting.frameBytes());
    for (Hops relay : hops) {
      // The readings to come are of the last few turns, so a low chance is remembered.
      relay.lastChance =
          Math.min(meanChance(firstHopDb(relay), thresholdDb), relay.lastChance + 0.25);
      relay.turnsUnreported++;
      relay.first.endTurn();
      relay.second.endTurn();
    }
  }

  /** Takes a second hop's SNR that was measured on the relay's report. */
  void addSecondHop(int relayId, double snrDb) {
    if (Double.isFinite(snrDb)) {
      hops.get(relayId - 1).second.add(snrDb);
      hops.get(relayId - 1).goneOdds = GONE_ODDS;
    }
  }

  /** Whether the links fade so slowly that a whole turn may be lost. */
  boolean isPersistent() {
    return hops.stream()
        .anyMatch(
            relay -> relay.first.isPersistent() || (relays > 0 && relay.second.isPersistent()));
  }

  /** The chances as they stand, if every link is {@code cautionDb} worse than it seems. */
  Chances chances(int speakers, double cautionDb) {
    return new Chances(speakers, cautionDb);
  }

  private double[] firstHopDb(Hops relay) {
    boolean stale = relay.first.isEmpty() || relay.turnsUnreported > STALE_TURNS;
    return forecastDb(stale && !relay.second.isEmpty() ? relay.second : relay.first, 0);
  }

  private static double[] forecastDb(SnrTrack track, int shuffle) {
    if (!track.isEmpty()) {
      return track.forecastDb(shuffle);
    }
    double[] flat = new double[SnrTrack.DRAWS];
    Arrays.fill(flat, UNKNOWN_DB);
    return flat;
  }

  private static double meanChance(double[] snrDb, double thresholdDb) {
    double sum = 0;
    for (double db : snrDb) {
      sum += Thresholds.chance(db - thresholdDb);
    }
    return sum / snrDb.length;
  }

  /** The imbalance is 10 log(1 + Σ γ) less the mean of 10 log(1 + M γ). */
  private Sum sum(double[] snr) {
    double total = 0;
    double product = 1;
    for (double one : snr) {
      total += one;
      product *= 1 + snr.length * one;
    }
    return new Sum(
        10 * Math.log10(total),
        selects ? 0 : 10 * (Math.log10(1 + total) - Math.log10(product) / snr.length));
  }

  /** P(arrives) = Σ over the sets of relays: P(just these decode phase I) · P(their sum passes). */
  final class Chances {
    private final int speakers;
    private final double cautionDb;
    private final double[][] firstDb = new double[hops.size()][];
    private final double[][] second = new double[relays][];
    private final Map<Integer, double[]> worthDbBySet = new HashMap<>();

    private Chances(int speakers, double cautionDb) {
      this.speakers = speakers;
      this.cautionDb = cautionDb;
      Arrays.setAll(firstDb, n -> firstHopDb(hops.get(n)));
      Arrays.setAll(
          second,
          n ->
              Arrays.stream(forecastDb(hops.get(n).second, 17 * n))
                  .map(db -> Math.pow(10, db / 10))
                  .toArray());
    }

    /** For each rate and mode of the ladders, the chance that a frame of this length arrives. */
    double[][] of(Ladders ladders, int frameBytes, double marginDb) {
      double lossDb = cautionDb + marginDb;
      double[][] table = new double[ladders.rates().size()][ladders.modes().size()];
      Map<Integer, double[]> passesBySet = new HashMap<>();
      for (int r = 0; r < table.length; r++) {
        int format = Ladders.RATES.indexOf(ladders.rates().get(r));
        double thresholdDb = phaseOne.thresholdDb(format, frameBytes) + lossDb;
        double[] decodes = new double[hops.size()];
        Arrays.setAll(
            decodes, n -> meanChance(firstDb[n], thresholdDb) * presence(hops.get(n).goneOdds));
        if (relays == 0) {
          Arrays.fill(table[r], decodes[0]);
        }
        for (int set = speakers; set > 0; set = (set - 1) & speakers) {
          double weight = chanceOfJust(set, decodes);
          if (weight > NEGLIGIBLE) {
            double[] passes =
                passesBySet.computeIfAbsent(set, s -> passes(s, ladders, frameBytes, lossDb));
            for (int m = 0; m < passes.length; m++) {
              table[r][m] += weight * passes[m];
            }
          }
        }
      }
      return table;
    }

    private static double presence(double goneOdds) {
      return (1 + GONE_ODDS) / (1 + goneOdds);
    }

    private double chanceOfJust(int set, double[] decodes) {
      double chance = 1;
      for (int n = 0; n < relays; n++) {
        if ((speakers >> n & 1) != 0) {
          chance *= (set >> n & 1) != 0 ? decodes[n] : 1 - decodes[n];
        }
      }
      return chance;
    }

    private double[] passes(int set, Ladders ladders, int frameBytes, double lossDb) {
      double[] worthDb = worthDbBySet.computeIfAbsent(set, this::worthDb);
      return ladders.modes().stream()
          .mapToDouble(m -> meanChance(worthDb, phaseTwo.thresholdDb(m, frameBytes) + lossDb))
          .toArray();
    }

    private double[] worthDb(int set) {
      double[] worthDb = new double[SnrTrack.DRAWS];
      double[] snr = new double[relays];
      for (int draw = 0; draw < worthDb.length; draw++) {
        for (int n = 0; n < relays; n++) {
          snr[n] = (set >> n & 1) != 0 ? second[n][draw] : 0;
        }
        Sum sum = sum(snr);
        worthDb[draw] = sum.snrDb() - Math.max(0, phaseTwo.imbalanceWeight()) * sum.imbalanceDb();
      }
      return worthDb;
    }
  }
}
