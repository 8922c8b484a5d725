package io.coopsdr.cli.experiment;

import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Html;
import io.coopsdr.lab.internal.Plot;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Puts a report together as one page, with no script and nothing to fetch. */
final class ReportPage {
  private final Experiment experiment;
  private final KnownChannel known;
  private final ResultTable table;
  private final List<Run> runs;

  ReportPage(Experiment experiment, KnownChannel known, ResultTable table) {
    this.experiment = experiment;
    this.known = known;
    this.table = table;
    runs = experiment.runs();
  }

  String html(String title, List<String> heldEqual) throws IOException {
    Plots plots = new Plots(experiment, known);
    String csv = Base64.getEncoder().encodeToString(table.csv().getBytes(StandardCharsets.UTF_8));
    return new Html()
        .add(
            resource("report.html"),
            title,
            new Html().add(resource("report.css")),
            title,
            facts(),
            legend(),
            inline(plots.frameErrors()),
            new Html().add("{}{}{}", terms(heldEqual), thresholds(), map(plots)),
            inline(plots.bitErrors()),
            inline(plots.goodput()),
            traces(plots),
            csv,
            table.html(),
            caveats(),
            runs.get(0).name(),
            runs.get(0).config().toToml())
        .toString();
  }

  private static Html inline(Plot plot) {
    return plot.isEmpty()
        ? new Html().add("<p class='note'>There is nothing to plot; see the table.</p>")
        : plot.html();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(ReportPage.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private Html facts() {
    Html list = new Html();
    String item = "<div><dt>{}</dt><dd>{}</dd></div>";
    list.add(item, "Points", runs.size());
    list.add(
        item, "Frames sent", String.format("%,d", runs.stream().mapToLong(Run::framesSent).sum()));
    list.add(item, "Frame size", distinct(run -> frameSize(run.config())));
    list.add(
        item,
        "Sample rate",
        distinct(
            run ->
                Quantity.HERTZ
                    .format(run.config().get(LinkKeys.SAMPLE_RATE))
                    .replace("Hz", "S/s")));
    list.add(item, "Radio", distinct(run -> radio(run.config())));
    list.add(item, "Seed", distinct(run -> Long.toString(run.firstSeed())));
    list.add(item, "Version", distinct(run -> run.text("coopsdr")));
    list.add(item, "Date", distinct(run -> run.text("started").replaceFirst("T.*", "")));
    return list;
  }

  private static String frameSize(Config config) {
    return config.get(LinkKeys.TWO_WAY) && !LinkKeys.isSet(config, LinkKeys.FRAME_BYTES)
        ? "adaptive"
        : LinkKeys.frameBytes(config) + " B";
  }

  private static String radio(Config config) {
    return config.get(Radios.BACKEND, NodeId.DESTINATION)
        + (config.get(EmulatorKeys.LOCKSTEP) ? ", lockstep" : "");
  }

  private String distinct(Function<Run, String> fact) {
    List<String> values = runs.stream().map(fact).distinct().toList();
    return values.stream()
        .limit(3)
        .collect(Collectors.joining(", ", "", values.size() > 3 ? "\u2026" : ""));
  }

  private Html legend() {
    Html legend = new Html();
    Legend curves = new Legend(experiment);
    for (Experiment.Curve curve : curves.curves()) {
      legend.add("<li>{} <small>{}</small></li>", curves.entry(curve), Legend.rate(curve));
    }
    if (runs.stream().anyMatch(run -> known.pointOf(run).isPresent())) {
      legend.add("<li>{}Channel known</li>", Chart.swatch(0, Chart.Style.REFERENCE));
    }
    return legend;
  }

  private Html thresholds() {
    Thresholds thresholds = new Thresholds(experiment, known);
    if (!experiment.axis().isSnr()) {
      return new Html();
    }
    return new Html()
        .add(
            "<section><h2>{} needed</h2><div class='scroll'>{}</div><p class='note'>Each figure has its 95% interval below it,"
                + " and a gain is bold if that leaves out zero. A dash means that the points do not pin the crossing down:"
                + " run more of them, or longer with --min-errors. The distance from the known channel is taken at 10%.</p></section>",
            experiment.axis().heading(), thresholds.html());
  }

  /** What is held equal, and what a replay lacks. */
  private Html terms(List<String> heldEqual) {
    Set<String> sentences = new LinkedHashSet<>(heldEqual);
    for (Experiment.Curve curve : experiment.curves()) {
      try {
        sentences.addAll(Replay.lacks(curve.config()));
      } catch (BadInputException e) {
        sentences.add("The channels were replayed from a file that is gone or has changed.");
      }
    }
    Html text = new Html();
    sentences.forEach(
        line -> text.add(line.startsWith(" ") ? "<div class='note'>{}</div>" : "<p>{}</p>", line));
    return sentences.isEmpty()
        ? text
        : new Html().add("<section><h2>Conditions</h2>{}</section>", text);
  }

  private static Html map(Plots plots) {
    return plots
        .map()
        .map(
            map ->
                new Html()
                    .add(
                        "<section><h2>Map</h2>{}<p class='note'>Open markers are the places of a node that moves. Each link's mean SNR follows from its length.</p></section>",
                        map.svg()))
        .orElse(new Html());
  }

  private static Html traces(Plots plots) throws IOException {
    Html sections = new Html();
    for (Run run : plots.tracedRuns()) {
      sections.add("{}", timeline(run));
      Plot trace = Plots.trace(run);
      sections.add(
          "<section><h2>{}</h2>{}</section>",
          trace.title(),
          trace.isEmpty()
              ? new Html().add("<p class='note'>The destination found no frame.</p>")
              : new Html().add("{}{}", trace.chart().legend(), trace.html()));
    }
    return sections;
  }

  private static Html timeline(Run run) throws IOException {
    List<Plot> plots = List.copyOf(TimelinePlots.of(run).values());
    if (plots.isEmpty()) {
      return new Html();
    }
    Html charts = new Html().add("{}", plots.get(0).chart().legend());
    plots.forEach(plot -> charts.add("{}", plot.html()));
    return new Html().add("<section><h2>Over time: {}</h2>{}</section>", run.name(), charts);
  }

  private Html caveats() {
    Html items = new Html();
    known
        .obstacles()
        .forEach(
            reason -> items.add("<li>Some runs have no known-channel point: {}.</li>", reason));
    if (runs.stream().anyMatch(run -> run.config().get(LinkKeys.TWO_WAY))) {
      items.add(
          "<li>A two-way link sends a lost frame again, so its frame errors cost time but no data.</li>");
    }
    for (Run run : runs) {
      if (run.summary().has("error")) {
        items.add(
            "<li>{} ended with an error: {}</li>",
            run.name(),
            run.summary().path("error").asText());
      }
      if (run.summary().path("interrupted").asBoolean()) {
        items.add(
            "<li>{} was interrupted, so the frames then under way are left out.</li>", run.name());
      }
      if (!run.text("changed").isEmpty()) {
        items.add("<li>The settings of {} were changed while it ran.</li>", run.name());
      }
    }
    return items;
  }
}
