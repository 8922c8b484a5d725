package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.SweepPlan.Case;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.scheme.Mode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Holds the curves of a comparison to one rate or one energy, and says what is held equal. */
final class Fairness {
  /**
   * Fine enough, and one relay then gets the same power as several whose bursts are a hair longer.
   */
  private static final double STEP_DB = 0.1;

  private final Config base;
  private final boolean equalRate;
  private final boolean equalEnergy;
  private final List<Contender> contenders;

  Fairness(Config base, List<Case> cases, boolean equalRate, boolean equalEnergy) {
    this.base = base;
    this.equalRate = equalRate;
    this.equalEnergy = equalEnergy;
    List<Contender> given = cases.stream().map(each -> Contender.of(base, each)).toList();
    contenders = equalRate ? atOneRate(given) : given;
  }

  /** The rate is that of link.mode or, without one, of the mode that all curves come closest to. */
  private List<Contender> atOneRate(List<Contender> given) {
    List<List<Contender>> ladders = given.stream().map(Contender::atEachRate).toList();
    List<Contender> targets =
        LinkKeys.mode(base) == Mode.FORMAT_1 ? ladders.get(0) : given.subList(0, 1);
    return targets.stream()
        .map(target -> ladders.stream().map(ladder -> nearest(ladder, target)).toList())
        .min(Comparator.comparingDouble(Fairness::spread))
        .orElseThrow();
  }

  private static Contender nearest(List<Contender> ladder, Contender target) {
    return ladder.stream()
        .min(Comparator.comparingDouble(each -> spread(List.of(each, target))))
        .orElseThrow();
  }

  /** The highest rate over the lowest. */
  private static double spread(List<Contender> contenders) {
    DoubleSummaryStatistics rates =
        contenders.stream().mapToDouble(Contender::bitsPerSample).summaryStatistics();
    return rates.getMax() / rates.getMin();
  }

  /** How far a curve's power is lowered to give it the energy of one phase I frame at link.rate. */
  private double backOffDb(Contender contender) {
    double ratio =
        (double) contender.energy()
            / new Schedule(base.with(LinkKeys.TWO_WAY, false)).sourceSamples();
    return STEP_DB * Math.round(10 * Math.log10(ratio) / STEP_DB);
  }

  List<Case> cases() {
    return contenders.stream()
        .map(each -> (equalEnergy ? each.weakenedBy(backOffDb(each)) : each).settings())
        .toList();
  }

  /** Sentences for the terminal and the report. */
  List<String> statement() {
    List<String> lines = new ArrayList<>();
    String power =
        equalEnergy
            ? "the total energy of a frame over both hops, which is that of one phase I frame at rate %d and the SNR on the axis"
                .formatted(base.get(LinkKeys.RATE).mbps())
            : "the source's power, and the relays' total power";
    String rate =
        equalRate
            ? "; the rate, as nearly as the modes allow: the fastest curve is %.0f%% above the slowest"
                .formatted(100 * (spread(contenders) - 1))
            : "";
    lines.add(
        "Held equal: frames of %d bytes; the channel's settings; %s%s."
            .formatted(LinkKeys.frameBytes(base), power, rate));
    if (!equalRate) {
      lines.add(
          equalEnergy
              ? "Not equal: the rate; see --equal-rate."
              : "Not equal: the rate, and so the energy; see --equal-rate and --ebn0.");
    }
    if (equalRate || equalEnergy) {
      lines.add("Guards, beacons and feedback are not charged. Over both hops:");
      contenders.forEach(each -> lines.add(describe(each)));
    }
    if (equalEnergy) {
      lines.add(
          base.get(TrafficKeys.DIRECT_PATH)
              ? "With relays, the destination also uses the direct path, unless one is selected."
              : "With relays, the destination ignores the direct path; see destination.direct_path.");
    }
    return lines;
  }

  private String describe(Contender contender) {
    String power =
        equalEnergy ? String.format(Locale.ROOT, ", power %+.1f dB", 0 - backOffDb(contender)) : "";
    return String.format(
        Locale.ROOT,
        "  %s: %.2f bit/sample (%s%s)",
        contender.label(),
        contender.bitsPerSample(),
        contender.rateName(),
        power);
  }
}
