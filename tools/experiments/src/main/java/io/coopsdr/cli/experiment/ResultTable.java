package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.internal.Csv;
import io.coopsdr.lab.internal.Html;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A row for each run, as HTML to read and as CSV to compute with. */
final class ResultTable {
  private final Experiment experiment;
  private final KnownChannel known;

  ResultTable(Experiment experiment, KnownChannel known) {
    this.experiment = experiment;
    this.known = known;
  }

  /** A rate to two significant digits. */
  static String number(double rate) {
    return rate == 0 || rate >= 1e-3
        ? BigDecimal.valueOf(rate).round(new MathContext(2)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%.1e", rate).replace("e-0", "e-");
  }

  static String interval(ErrorRate rate) {
    return number(rate.low()) + " to " + number(rate.high());
  }

  Html html() {
    Html table = new Html();
    table.add(
        "<table><thead><tr><th>Curve</th><th>{}</th><th>Frames lost</th><th>Frame error rate</th>"
            + "<th>With the channel known</th><th>Bit error rate</th><th>Goodput</th><th>Late bursts</th></tr></thead>",
        experiment.axis().heading());
    Legend legend = new Legend(experiment);
    for (Experiment.Curve curve : legend.curves()) {
      table.add("<tbody><tr><th rowspan='{}'>{}</th>", curve.runs().size(), legend.entry(curve));
      for (Run run : curve.runs()) {
        table.add(run.equals(curve.runs().get(0)) ? "" : "<tr>");
        table.add(
            "<td>{}</td><td>{} <small>of {}</small></td>",
            experiment.axis().label(experiment.textOnAxis(run)),
            run.framesLost(),
            run.framesSent());
        table.add(
            "<td>{}</td><td>{}</td><td>{}</td>",
            cell(run.counts().frameErrorRate()),
            cell(known.frameErrorRate(run)),
            cell(run.counts().bitErrorRate()));
        table.add(
            "<td>{} kb/s</td><td>{}</td></tr>",
            Math.round(run.counts().goodputBps() / 1e3),
            run.summary().path("late_bursts").asLong());
      }
      table.add("</tbody>");
    }
    return table.add("</table>");
  }

  private static Html cell(Optional<ErrorRate> rate) {
    return rate.map(
            each -> new Html().add("{} <small>{}</small>", number(each.value()), interval(each)))
        .orElse(new Html().add("&ndash;"));
  }

  String csv() {
    return Csv.table(rows(), true);
  }

  List<ObjectNode> rows() {
    List<ObjectNode> rows = new ArrayList<>();
    experiment.curves().forEach(curve -> curve.runs().forEach(run -> rows.add(row(curve, run))));
    // These come after every other column, whichever row is the first to have that one.
    Csv.columns(rows).forEach(column -> rows.get(0).putIfAbsent(column, MissingNode.getInstance()));
    List<Run> runs = experiment.curves().stream().flatMap(curve -> curve.runs().stream()).toList();
    for (int n = 0; n < rows.size(); n++) {
      LastHop hop = runs.get(n).lastHop();
      putIfKnown(rows.get(n), "bits_per_sample", hop.bitsPerSample());
      putIfKnown(rows.get(n), "snr_db", hop.snrDb());
      putIfKnown(rows.get(n), "ebn0_db", hop.ebn0Db());
      for (String name : List.of("return_goodput_bps", "retransmissions", "round_trip_ms")) {
        putIfKnown(rows.get(n), name, runs.get(n).summary().path(name).asDouble(Double.NaN));
      }
      rows.get(n)
          .put(
              "strategy",
              runs.get(n).config().get(RelayKeys.STRATEGY).name().toLowerCase(Locale.ROOT));
    }
    return rows;
  }

  private static void putIfKnown(ObjectNode row, String column, double value) {
    if (Double.isFinite(value)) {
      row.put(column, value);
    }
  }

  private ObjectNode row(Experiment.Curve curve, Run run) {
    ObjectNode row =
        JsonNodeFactory.instance.objectNode().put("run", run.name()).put("curve", curve.label());
    for (String name : experiment.names()) {
      String value = experiment.value(run, name);
      if (name.equals(experiment.setting()) && experiment.axis().isNumeric() && !value.isEmpty()) {
        row.put(name, experiment.axis().position(value));
      } else if (value.matches("-?\\d{1,18}(\\.\\d{1,18})?")) {
        row.put(name, new BigDecimal(value));
      } else {
        row.put(name, value);
      }
    }
    row.put("scheme", run.config().get(LinkKeys.SCHEME).name());
    row.put("relays", run.config().get(LinkKeys.RELAYS))
        .put("seed", run.config().get(LinkKeys.SEED));
    row.put("frames_sent", run.framesSent())
        .put("frames_delivered", run.counts().framesDelivered());
    run.counts().frameErrorRate().ifPresent(rate -> put(row, "fer", rate));
    row.put("bits", run.summary().path("bits_compared").asLong());
    row.put("bit_errors", run.summary().path("bit_errors").asLong());
    run.counts().bitErrorRate().ifPresent(rate -> put(row, "ber", rate));
    row.put("goodput_bps", run.counts().goodputBps())
        .put("late_bursts", run.summary().path("late_bursts").asLong());
    known.frameErrorRate(run).ifPresent(rate -> put(row, "known_fer", rate));
    known
        .pointOf(run)
        .ifPresent(
            point ->
                row.put("known_frames", point.tally().frames())
                    .put(
                        "known_command",
                        "coopsdr sim "
                            + point.sweep().link().arguments()
                            + " --snr="
                            + point.snrDb()));
    return row;
  }

  private static void put(ObjectNode row, String name, ErrorRate rate) {
    row.put(name, rate.value()).put(name + "_low", rate.low()).put(name + "_high", rate.high());
  }
}
