package io.coopsdr.phy.scheme;

/**
 * Error counters that add up across threads and machines. Errors come in bursts, one per channel
 * draw, so the squares of each frame's errors are summed too: they give the true variance.
 */
public final class ErrorCounts {
  private long frames;
  private long frameErrors;
  private long bits;
  private long bitErrors;
  private long bitErrorSquares;
  private long symbols;
  private long symbolErrors;
  private long symbolErrorSquares;

  /** Counts one frame, which is in error if any bit is. */
  public void addFrame(int bitCount, int wrongBits, int symbolCount, int wrongSymbols) {
    frames++;
    frameErrors += wrongBits > 0 ? 1 : 0;
    bits += bitCount;
    bitErrors += wrongBits;
    bitErrorSquares += (long) wrongBits * wrongBits;
    symbols += symbolCount;
    symbolErrors += wrongSymbols;
    symbolErrorSquares += (long) wrongSymbols * wrongSymbols;
  }

  public long frames() {
    return frames;
  }

  public long frameErrors() {
    return frameErrors;
  }

  public long bits() {
    return bits;
  }

  public long bitErrors() {
    return bitErrors;
  }

  public long bitErrorSquares() {
    return bitErrorSquares;
  }

  public long symbols() {
    return symbols;
  }

  public long symbolErrors() {
    return symbolErrors;
  }

  public long symbolErrorSquares() {
    return symbolErrorSquares;
  }

  /** The share of bits, symbols or frames in error. */
  public double rate(Figure.Metric metric) {
    return switch (metric) {
      case BER -> (double) bitErrors / bits;
      case SER -> (double) symbolErrors / symbols;
      case FER -> (double) frameErrors / frames;
    };
  }
}
