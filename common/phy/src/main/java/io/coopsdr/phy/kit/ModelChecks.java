package io.coopsdr.phy.kit;

import static io.coopsdr.phy.kit.Check.require;

import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;

/** What the simulator counts on when it spreads a {@link LinkModel} over threads and machines. */
record ModelChecks(Scheme scheme) {
  private static final int MIN_FRAMES = 20;
  private static final int MAX_FRAMES = 200;

  List<Check> all() {
    return List.of(
        new Check("model: errors fall as the SNR rises", this::errorsFall),
        new Check("model: a run depends on its arguments alone", this::repeats),
        new Check("model: every curve of every figure is a link", this::figuresRun));
  }

  private void errorsFall() {
    double low = run(model(""), -5, 1).rate(Figure.Metric.BER);
    double high = run(model(""), 35, 1).rate(Figure.Metric.BER);
    require(high < low / 4, "the bit error rate is %.3g at -5 dB and %.3g at 35 dB", low, high);
  }

  private void repeats() {
    LinkModel used = model("");
    ErrorCounts first = run(used, -5, 1), other = run(used, -5, 2), again = run(used, -5, 1);
    require(same(first, again), "the same seed gave other counts; draw only from the seed");
    require(!same(first, other), "two seeds gave the same counts");
  }

  private void figuresRun() {
    for (Figure figure : scheme.figures()) {
      List<Double> snrDb = figure.snrDb();
      require(
          !snrDb.isEmpty() && snrDb.equals(snrDb.stream().sorted().distinct().toList()),
          "the SNRs of figure %d do not rise",
          figure.number());
      figure.curves().forEach(curve -> model(curve.arguments()));
    }
  }

  private LinkModel model(String arguments) {
    return scheme.model(Options.parse(scheme.modelOptions(), arguments));
  }

  private static ErrorCounts run(LinkModel model, double snrDb, long seed) {
    require(model.framesPerChunk() > 0, "framesPerChunk() is %d", model.framesPerChunk());
    int frames = Math.max(MIN_FRAMES, Math.min(MAX_FRAMES, model.framesPerChunk()));
    ErrorCounts counts = new ErrorCounts();
    model.run(snrDb, seed, frames, counts);
    require(counts.frames() == frames, "%d frames were counted of %d", counts.frames(), frames);
    return counts;
  }

  private static boolean same(ErrorCounts a, ErrorCounts b) {
    return a.bitErrors() == b.bitErrors() && a.bitErrorSquares() == b.bitErrorSquares();
  }
}
