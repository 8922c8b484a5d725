package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.Experiment.Curve;
import io.coopsdr.lab.internal.Chart;
import io.coopsdr.lab.internal.Html;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Pairs each curve of several relays with its single relay, and names and draws them alike. */
final class Legend {
  private final Experiment experiment;
  private final Map<Curve, Curve> baselines = new HashMap<>();
  private final Map<Curve, Integer> colours = new LinkedHashMap<>();

  Legend(Experiment experiment) {
    this.experiment = experiment;
    List<Curve> curves = experiment.curves();
    for (Curve curve : curves) {
      curves.stream()
          .filter(other -> isSingleRelayOf(curve, other))
          .findFirst()
          .ifPresent(other -> baselines.put(curve, other));
    }
    // The darkest colour is the first, and a pair is easier to follow in one of the others.
    int next = baselines.isEmpty() ? 0 : 1;
    for (Curve curve : curves) {
      if (!baselines.containsValue(curve)) {
        int colour = next++;
        baseline(curve).ifPresent(single -> colours.putIfAbsent(single, colour));
        colours.put(curve, colour);
      }
    }
  }

  private boolean isSingleRelayOf(Curve curve, Curve other) {
    if (!experiment.axis().isSnr() || curve.relays() < 2 || other.relays() != 1) {
      return false;
    }
    List<String> free = new ArrayList<>(List.of(experiment.setting(), LinkKeys.RELAYS.name()));
    // The last relay, whose skew a sweep sets, is another one in each.
    if (experiment
        .value(curve.runs().get(0), Variable.SKEW)
        .equals(experiment.value(other.runs().get(0), Variable.SKEW))) {
      free.add(Variable.SKEW);
    }
    return Settings.differingBesides(free, List.of(curve.config(), other.config())).isEmpty();
  }

  /** The curve of one relay that has this curve's scheme and all its other settings. */
  Optional<Curve> baseline(Curve curve) {
    return Optional.ofNullable(baselines.get(curve));
  }

  boolean isBaseline(Curve curve) {
    return baselines.containsValue(curve);
  }

  /** The curves, with each baseline before the first that is measured against it. */
  List<Curve> curves() {
    return List.copyOf(colours.keySet());
  }

  int colour(Curve curve) {
    return colours.getOrDefault(curve, 0);
  }

  Chart.Style style(Curve curve) {
    return !experiment.axis().isNumeric()
        ? Chart.Style.POINTS
        : isBaseline(curve) ? Chart.Style.BASELINE : Chart.Style.MEASURED;
  }

  /** The label, with the scheme where the curves differ in that and the label does not tell. */
  String name(Curve curve) {
    boolean unsaid =
        curve.relays() > 0
            && !RelayKeys.follow(curve.config(), RelayKeys.Strategy.AMPLIFY)
            && !curve.label().toUpperCase(Locale.ROOT).contains(curve.scheme())
            && curve.runs().stream()
                    .map(run -> run.config().get(LinkKeys.SCHEME))
                    .distinct()
                    .count()
                == 1
            && experiment.curves().stream()
                .anyMatch(other -> !other.scheme().equals(curve.scheme()));
    return curve.label() + (unsaid ? ", " + curve.scheme() : "");
  }

  Html entry(Curve curve) {
    return new Html().add("{}{}", Chart.swatch(colour(curve), style(curve)), name(curve));
  }

  /** The last hop's bits per sample, or their range along the curve. */
  static String rate(Curve curve) {
    DoubleSummaryStatistics rates =
        curve.runs().stream().mapToDouble(run -> run.lastHop().bitsPerSample()).summaryStatistics();
    if (Double.isNaN(rates.getSum())) {
      return "adaptive rate";
    }
    String low = String.format(Locale.ROOT, "%.2f", rates.getMin()),
        high = String.format(Locale.ROOT, "%.2f", rates.getMax());
    return (low.equals(high) ? low : low + " to " + high) + " bit/sample";
  }
}
