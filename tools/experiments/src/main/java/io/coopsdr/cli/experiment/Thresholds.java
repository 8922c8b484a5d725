package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.experiment.Experiment.Curve;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.internal.Csv;
import io.coopsdr.lab.internal.Estimate;
import io.coopsdr.lab.internal.Html;
import io.coopsdr.lab.internal.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * The SNR that each curve needs for 10% and for 1% frame error, and its gain. Each figure has an
 * interval or is withheld.
 */
final class Thresholds {
  private static final List<Double> TARGETS = List.of(0.1, 0.01);

  private final Experiment experiment;
  private final KnownChannel known;
  private final Legend legend;

  Thresholds(Experiment experiment, KnownChannel known) {
    this.experiment = experiment;
    this.known = known;
    legend = new Legend(experiment);
  }

  private Optional<Estimate> crossing(
      Curve curve, Function<Run, Optional<ErrorRate>> rateOf, double target) {
    List<Threshold.Sample> samples = new ArrayList<>();
    for (Run run : curve.runs()) {
      rateOf
          .apply(run)
          .ifPresent(rate -> samples.add(new Threshold.Sample(experiment.x(run), rate)));
    }
    return Threshold.of(samples, target);
  }

  private Optional<Estimate> needed(Curve curve, double target) {
    return crossing(curve, run -> run.counts().frameErrorRate(), target);
  }

  /**
   * What a curve's gain is taken over: its own single relay, or else the first curve. A gain over
   * one that has both another scheme and another number of relays would be put down to either.
   */
  private Optional<Curve> reference(Curve curve) {
    Curve first = experiment.curves().get(0);
    boolean mixed =
        !first.scheme().equals(curve.scheme())
            && first.relays() != curve.relays()
            && first.relays() * curve.relays() > 0;
    boolean none = curve.equals(first) || mixed || (legend.isBaseline(curve) && first.relays() > 0);
    return legend.baseline(curve).or(() -> none ? Optional.empty() : Optional.of(first));
  }

  private Optional<Estimate> gain(Curve curve, double target) {
    return reference(curve)
        .flatMap(other -> needed(other, target))
        .flatMap(theirs -> needed(curve, target).map(theirs::minus));
  }

  private Optional<Estimate> overKnownChannel(Curve curve) {
    double target = TARGETS.get(0);
    return needed(curve, target)
        .flatMap(own -> crossing(curve, known::frameErrorRate, target).map(own::minus));
  }

  boolean isEmpty() {
    return !experiment.axis().isSnr()
        || experiment.curves().stream()
            .allMatch(
                curve -> TARGETS.stream().allMatch(target -> needed(curve, target).isEmpty()));
  }

  Html html() {
    Html table =
        new Html().add("<table class='headline'><thead><tr><th></th><th>Gain is over</th>");
    for (double target : TARGETS) {
      table.add(
          "<th>{} for {}% loss</th><th>Gain</th>",
          experiment.axis().heading(), Math.round(100 * target));
    }
    table.add("<th>Over known channel</th></tr></thead><tbody>");
    for (Curve curve : legend.curves()) {
      Optional<Curve> reference = reference(curve);
      table.add(
          "<tr><th>{}</th><td><small>{}</small></td>",
          legend.entry(curve),
          reference.map(legend::name).orElse(""));
      for (double target : TARGETS) {
        Optional<Estimate> gain = gain(curve, target);
        boolean sure = gain.filter(each -> each.low() > 0 || each.high() < 0).isPresent();
        table.add(
            "<td>{}</td><td class='{}'>{}</td>",
            cell(needed(curve, target), ""),
            sure ? "strong" : "",
            reference.isEmpty() ? "" : cell(gain, "+"));
      }
      table.add("<td>{}</td></tr>", cell(overKnownChannel(curve), "+"));
    }
    return table.add("</tbody></table>");
  }

  private static Html cell(Optional<Estimate> figure, String sign) {
    return figure
        .map(
            each ->
                new Html()
                    .add(
                        "{} <small>{}</small>",
                        value(each, sign).replace('-', '\u2212'),
                        interval(each).replace('-', '\u2212')))
        .orElse(new Html().add("&ndash;"));
  }

  private static String value(Estimate figure, String sign) {
    double decibels = Math.round(10 * figure.value()) / 10.0;
    return String.format(Locale.ROOT, "%s%.1f dB", decibels > 0 ? sign : "", decibels);
  }

  /** Rounded outwards. */
  private static String interval(Estimate figure) {
    return String.format(
        Locale.ROOT,
        "%.1f to %.1f",
        Math.floor(10 * figure.low()) / 10,
        Math.ceil(10 * figure.high()) / 10 + 0.0);
  }

  /** The gains, for a terminal. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Curve curve : isEmpty() ? List.<Curve>of() : legend.curves()) {
      List<String> gains = new ArrayList<>();
      for (double target : TARGETS) {
        String gain =
            gain(curve, target)
                .map(each -> value(each, "+") + " (" + interval(each) + ")")
                .orElse("not known");
        gains.add(gain + " at " + Math.round(100 * target) + "% loss");
      }
      reference(curve)
          .ifPresent(
              other ->
                  lines.add(
                      "Gain of '%s' over '%s': %s"
                          .formatted(
                              legend.name(curve), legend.name(other), String.join(", ", gains))));
    }
    return lines;
  }

  String csv() {
    return Csv.table(rows(), true);
  }

  /** A row for each curve and target; a figure that is withheld leaves its fields empty. */
  List<ObjectNode> rows() {
    List<ObjectNode> rows = new ArrayList<>();
    for (Curve curve : legend.curves()) {
      for (double target : TARGETS) {
        ObjectNode row =
            JsonNodeFactory.instance.objectNode().put("curve", curve.label()).put("fer", target);
        row.put("axis", experiment.axis().name())
            .put("over", reference(curve).map(Curve::label).orElse(""));
        put(row, "needed", needed(curve, target));
        put(row, "gain", gain(curve, target));
        rows.add(row);
      }
    }
    return rows;
  }

  private static void put(ObjectNode row, String name, Optional<Estimate> figure) {
    row.set(name + "_db", field(figure.map(Estimate::value)));
    row.set(name + "_low_db", field(figure.map(Estimate::low)));
    row.set(name + "_high_db", field(figure.map(Estimate::high)));
  }

  private static JsonNode field(Optional<Double> decibels) {
    return decibels
        .<JsonNode>map(value -> DoubleNode.valueOf(Math.round(100 * value) / 100.0))
        .orElse(MissingNode.getInstance());
  }
}
