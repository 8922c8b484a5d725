package io.coopsdr.lab;

import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Figure.Metric;
import java.io.Serializable;

/** A snapshot of {@link ErrorCounts}. Being whole numbers, tallies add up exactly in any order. */
public record Tally(
    long frames,
    long frameErrors,
    long bits,
    long bitErrors,
    long bitErrorSquares,
    long symbols,
    long symbolErrors,
    long symbolErrorSquares)
    implements Serializable {
  static final Tally ZERO = of(new ErrorCounts());

  /** What the counters hold now. */
  public static Tally of(ErrorCounts counts) {
    return new Tally(
        counts.frames(),
        counts.frameErrors(),
        counts.bits(),
        counts.bitErrors(),
        counts.bitErrorSquares(),
        counts.symbols(),
        counts.symbolErrors(),
        counts.symbolErrorSquares());
  }

  Tally plus(Tally other) {
    return new Tally(
        frames + other.frames,
        frameErrors + other.frameErrors,
        bits + other.bits,
        bitErrors + other.bitErrors,
        bitErrorSquares + other.bitErrorSquares,
        symbols + other.symbols,
        symbolErrors + other.symbolErrors,
        symbolErrorSquares + other.symbolErrorSquares);
  }

  /** The share of bits, symbols or frames in error, with its 95% interval. */
  public ErrorRate rate(Metric metric) {
    return switch (metric) {
      case BER -> ErrorRate.inBursts(frames, bits, bitErrors, bitErrorSquares);
      case SER -> ErrorRate.inBursts(frames, symbols, symbolErrors, symbolErrorSquares);
      case FER -> ErrorRate.independent(frameErrors, frames);
    };
  }
}
