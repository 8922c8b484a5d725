package io.coopsdr.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A sweep under way. Chunks may run ahead and in any order, but are counted in order and only up to
 * the one that meets the stopping rule. That makes the result the same on any number of threads.
 */
final class SweepRun {
  private final Sweep sweep;
  private final Checkpoint checkpoint;
  private final int framesPerChunk;
  private final List<Point> points = new ArrayList<>();
  private Tally tally = Tally.ZERO;
  private long framesIssued;
  private boolean finished;

  SweepRun(Sweep sweep, Checkpoint checkpoint) {
    this.sweep = sweep;
    this.checkpoint = checkpoint;
    framesPerChunk = sweep.link().newModel().framesPerChunk();
    startPoint();
  }

  List<Point> points() {
    return points;
  }

  boolean isFinished() {
    return finished;
  }

  /** From 0 to 1, with every point weighing the same. */
  double progress() {
    return finished ? 1 : (points.size() + sweep.rule().progress(tally)) / sweep.snrDb().size();
  }

  boolean canIssue() {
    return !finished && framesIssued < sweep.rule().maxFrames() && !sweep.rule().isMetBy(tally);
  }

  /**
   * Whether one more chunk is likely to be counted: below the forecast, and four times the past.
   */
  boolean wantsMore() {
    double forecast = tally.frames() / Math.max(sweep.rule().progress(tally), 0.25);
    return canIssue() && framesIssued < Math.max(forecast, 1);
  }

  Chunk issue() {
    long seed =
        mix(
            mix(mix(sweep.seed()) + Double.doubleToLongBits(snrDb()))
                + framesIssued / framesPerChunk);
    int frames = (int) Math.min(framesPerChunk, sweep.rule().maxFrames() - framesIssued);
    framesIssued += frames;
    return new Chunk(sweep.link(), snrDb(), seed, frames);
  }

  /** Takes the counts of the issued chunks, in their order. */
  void count(Tally chunk) {
    if (!sweep.rule().isMetBy(tally)) {
      tally = tally.plus(chunk);
      // A longer run would not contain a last chunk that the frame limit cut short.
      if (chunk.frames() == framesPerChunk) {
        checkpoint.put(key(), sweep.rule(), tally);
      }
    }
  }

  /** Moves past every point that is done. Call it when no chunk is outstanding. */
  void advance(Consumer<Point> onPoint) {
    while (!finished && sweep.rule().isMetBy(tally)) {
      Point point = new Point(sweep, snrDb(), tally);
      points.add(point);
      onPoint.accept(point);
      startPoint();
    }
  }

  private void startPoint() {
    finished =
        points.size() == sweep.snrDb().size()
            || (!points.isEmpty() && tally.frameErrors() < sweep.floorErrors());
    if (!finished) {
      tally = checkpoint.find(key(), sweep.rule());
      framesIssued = tally.frames();
    }
  }

  private Checkpoint.Key key() {
    return new Checkpoint.Key(sweep.link().arguments(), snrDb(), sweep.seed(), framesPerChunk);
  }

  /** Adding zero turns -0.0 into 0.0, so that both get one seed. */
  private double snrDb() {
    return sweep.snrDb().get(points.size()) + 0.0;
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
