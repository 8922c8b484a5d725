package io.coopsdr.cli.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Chart.Mark;
import io.coopsdr.lab.internal.Chart.Style;
import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.NodeMap;
import io.coopsdr.lab.internal.Plot;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.internal.Placement;
import java.awt.geom.Point2D;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The report's figures. One with nothing to show is empty. */
final class Plots {
  private static final int MAX_TRACED_RUNS = 4;
  private static final int TRACED_FRAMES = 300;
  private static final int MIN_KNOWN_ERRORS = 5;
  private static final int FAILURE_SERIES = 8;

  private final Experiment experiment;
  private final KnownChannel known;
  private final Legend legend;

  Plots(Experiment experiment, KnownChannel known) {
    this.experiment = experiment;
    this.known = known;
    legend = new Legend(experiment);
  }

  /** Every figure, by the name of its files. */
  Map<String, Drawing> all() throws IOException {
    Map<String, Drawing> all = new LinkedHashMap<>();
    all.put("fer", frameErrors());
    all.put("ber", bitErrors());
    all.put("goodput", goodput());
    map().ifPresent(map -> all.put("map", map));
    List<Run> traced = tracedRuns();
    for (int n = 0; n < traced.size(); n++) {
      all.put("frames-" + (n + 1), trace(traced.get(n)));
      String suffix = "-" + (n + 1);
      TimelinePlots.of(traced.get(n)).forEach((name, plot) -> all.put(name + suffix, plot));
    }
    return all;
  }

  /** The runs that are shown frame by frame. */
  List<Run> tracedRuns() {
    return experiment.runs().size() <= MAX_TRACED_RUNS ? experiment.runs() : List.of();
  }

  Plot frameErrors() {
    Chart chart = new Chart(1000, 500, true);
    Style reference = experiment.axis().isNumeric() ? Style.REFERENCE : Style.RINGS;
    for (Experiment.Curve curve : legend.curves()) {
      if (!legend.isBaseline(curve)) {
        addRates(chart, curve, reference, ", channel known", this::knownRate);
      }
    }
    boolean hasReference = !chart.isEmpty();
    legend
        .curves()
        .forEach(
            curve ->
                addRates(
                    chart, curve, legend.style(curve), "", run -> run.counts().frameErrorRate()));
    addKeys(chart, hasReference);
    if (hasReference) {
      chart.key(
          legend.curves().size() == 1 ? legend.colour(legend.curves().get(0)) : 0,
          reference,
          "Channel known");
    }
    return plot(chart, "Frame error rate");
  }

  /** The reference has no bars, so a point that rests on a few errors would mislead. */
  private Optional<ErrorRate> knownRate(Run run) {
    return known
        .pointOf(run)
        .filter(point -> point.tally().frameErrors() >= MIN_KNOWN_ERRORS)
        .flatMap(point -> known.frameErrorRate(run));
  }

  Plot bitErrors() {
    Chart chart = new Chart(500, 360, true);
    for (Experiment.Curve curve : legend.curves()) {
      addRates(
          chart,
          curve,
          legend.style(curve),
          "",
          run -> run.counts().bitErrorRate().filter(rate -> rate.value() > 0));
    }
    addKeys(chart, false);
    return plot(chart, "Bit error rate");
  }

  Plot goodput() {
    Chart chart = new Chart(500, 360, false);
    for (Experiment.Curve curve : legend.curves()) {
      List<Mark> marks = new ArrayList<>();
      for (Run run : curve.runs()) {
        double kbps = run.counts().goodputBps() / 1e3;
        marks.add(
            new Mark(experiment.x(run), kbps, curve.label() + ": " + Math.round(kbps) + " kb/s"));
      }
      chart.add(legend.colour(curve), legend.style(curve), legend.name(curve), marks);
    }
    addKeys(chart, false);
    return plot(chart, "Goodput (kb/s)");
  }

  private void addRates(
      Chart chart,
      Experiment.Curve curve,
      Style style,
      String suffix,
      Function<Run, Optional<ErrorRate>> rateOf) {
    List<Mark> marks = new ArrayList<>();
    for (Run run : curve.runs()) {
      ErrorRate rate = rateOf.apply(run).orElse(null);
      if (rate != null) {
        String tip =
            "%s: %s, %s"
                .formatted(
                    curve.label(), ResultTable.number(rate.value()), ResultTable.interval(rate));
        marks.add(new Mark(experiment.x(run), rate.value(), rate.low(), rate.high(), tip));
      }
    }
    chart.add(legend.colour(curve), style, legend.name(curve) + suffix, marks);
  }

  /** A curve that is alone needs no legend. */
  private void addKeys(Chart chart, boolean hasOthers) {
    if (hasOthers || legend.curves().size() > 1) {
      legend
          .curves()
          .forEach(
              curve -> chart.key(legend.colour(curve), legend.style(curve), legend.name(curve)));
    }
  }

  private Plot plot(Chart chart, String yTitle) {
    return new Plot(yTitle, chart, experiment.axis().title(), experiment.axis().ticks(), yTitle);
  }

  /** Every place that each node has in some run; empty if the nodes have no positions. */
  Optional<NodeMap> map() {
    Map<NodeId, Set<Point2D>> places = new TreeMap<>(Comparator.comparingInt(NodeId::index));
    for (Run run : experiment.runs()) {
      Placement.of(run.config())
          .forEach(
              (node, at) ->
                  places
                      .computeIfAbsent(node, first -> new LinkedHashSet<>())
                      .add(new Point2D.Double(at.x(), at.y())));
    }
    NodeMap map = new NodeMap(1000);
    places.forEach(
        (node, own) -> map.add(node.name(), node.isRelay() ? node.index() : 0, List.copyOf(own)));
    return places.isEmpty() ? Optional.empty() : Optional.of(map);
  }

  /** Each relay's SNR from frame to frame at the start of a run, with the frames that failed. */
  static Plot trace(Run run) throws IOException {
    Map<Integer, List<Mark>> byRelay = new TreeMap<>();
    List<Mark> failures = new ArrayList<>();
    List<JsonNode> frames = run.firstFrames(TRACED_FRAMES);
    for (int n = 0; n < frames.size(); n++) {
      JsonNode frame = frames.get(n);
      for (JsonNode heard :
          frame.path("relays").isEmpty() ? List.of(frame) : frame.path("relays")) {
        byRelay
            .computeIfAbsent(Math.max(0, heard.path("id").asInt()), id -> new ArrayList<>())
            .add(new Mark(n, decibels(heard), ""));
      }
      if (!frame.path("crc_ok").asBoolean()) {
        failures.add(new Mark(n, decibels(frame), "failed its CRC"));
      }
    }
    Chart chart = new Chart(1000, 280, false);
    byRelay.forEach(
        (id, marks) -> {
          String name = id == 0 ? "source" : "relay " + id;
          chart.add(id, Style.TRACE, name, marks);
          chart.key(id, Style.TRACE, name);
        });
    chart.add(FAILURE_SERIES, Style.POINTS, "failed frame", failures);
    chart.key(FAILURE_SERIES, Style.POINTS, "failed frame, at the SNR of all together");
    return new Plot("Frame by frame: " + run.name(), chart, "Frames found", Map.of(), "SNR (dB)");
  }

  private static double decibels(JsonNode heard) {
    return Math.max(-100, Math.min(100, heard.path("snr_db").asDouble()));
  }
}
