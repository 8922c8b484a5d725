package io.coopsdr.cli.experiment;

import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Html;
import io.coopsdr.lab.internal.Threshold;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The SNR that each curve needs for 10% and for 1% frame error, and what follows from that. */
final class Thresholds {
  private static final List<Double> TARGETS = List.of(0.1, 0.01);

  private final Experiment experiment;
  private final KnownChannel known;

  Thresholds(Experiment experiment, KnownChannel known) {
    this.experiment = experiment;
    this.known = known;
  }

  private OptionalDouble crossing(
      Experiment.Curve curve, Function<Run, Optional<ErrorRate>> rateOf, double target) {
    return Threshold.of(
        curve.runs().stream()
            .map(
                run ->
                    new Threshold.Sample(
                        experiment.x(run), rateOf.apply(run).map(ErrorRate::value).orElse(0.0)))
            .toList(),
        target);
  }

  boolean isEmpty() {
    return !experiment.axis().isSnr()
        || experiment.curves().stream()
            .allMatch(
                curve ->
                    TARGETS.stream()
                        .allMatch(
                            target -> crossing(curve, Run::frameErrorRate, target).isEmpty()));
  }

  Html html() {
    Experiment.Curve first = experiment.curves().get(0);
    Html table = new Html().add("<table class='headline'><thead><tr><th></th>");
    TARGETS.forEach(
        target ->
            table.add(
                "<th>SNR for {}% loss</th><th>Gain over the first</th>", Math.round(100 * target)));
    table.add("<th>Over known channel</th><th>Best goodput</th></tr></thead><tbody>");
    for (int index = 0; index < experiment.curves().size(); index++) {
      Experiment.Curve curve = experiment.curves().get(index);
      table.add("<tr><th>{}{}</th>", Chart.swatch(index, Chart.Style.MEASURED), curve.label());
      for (double target : TARGETS) {
        OptionalDouble own = crossing(curve, Run::frameErrorRate, target);
        table.add(
            "<td>{}</td><td class='strong'>{}</td>",
            difference(own, OptionalDouble.of(0), ""),
            index == 0 ? "" : difference(crossing(first, Run::frameErrorRate, target), own, "+"));
      }
      table.add(
          "<td>{}</td>",
          difference(
              crossing(curve, Run::frameErrorRate, TARGETS.get(0)),
              crossing(curve, known::frameErrorRate, TARGETS.get(0)),
              "+"));
      double bestBps = curve.runs().stream().mapToDouble(Run::goodputBps).max().orElse(0);
      table.add("<td>{} kb/s</td></tr>", Math.round(bestBps / 1e3));
    }
    return table.add("</tbody></table>");
  }

  private static String difference(OptionalDouble a, OptionalDouble b, String signFlag) {
    if (a.isEmpty() || b.isEmpty()) {
      return "\u2013";
    }
    double decibels = Math.round(10 * (a.getAsDouble() - b.getAsDouble())) / 10.0;
    return (decibels > 0 ? signFlag : "")
        + String.format(Locale.ROOT, "%.1f dB", decibels).replace('-', '\u2212');
  }
}
