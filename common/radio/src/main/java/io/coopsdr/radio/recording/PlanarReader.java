package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.function.Consumer;

/** Joins I and Q that lie apart in a file, each read through a cursor of its own. */
final class PlanarReader implements SampleReader {
  /** The values of I, or those of Q. */
  interface Rail {
    /** Fills {@code values} from its start, unless the rail ends first, and returns how many. */
    int read(float[] values) throws IOException;
  }

  private final Rail i;
  private final Rail q;
  private final long expected;
  private final Consumer<String> warnings;
  private long nextSample;
  private boolean ended;

  /** The header promises {@code expected} samples; 0 if there is none. */
  PlanarReader(Rail i, Rail q, long expected, Consumer<String> warnings) {
    this.i = i;
    this.q = q;
    this.expected = expected;
    this.warnings = warnings;
  }

  @Override
  public boolean read(RxBlock block) throws IOException {
    if (ended) {
      return false;
    }
    int countI = i.read(block.samples().i());
    int countQ = q.read(block.samples().q());
    block.filled(nextSample, Math.min(countI, countQ));
    nextSample += block.count();
    ended = block.count() < block.samples().length();
    if (ended && nextSample < expected) {
      warnings.accept("truncated: it has " + nextSample + " of its " + expected + " samples");
    } else if (countI != countQ) {
      warnings.accept(
          "truncated: "
              + (countI < countQ ? "I" : "Q")
              + " ends first, after "
              + nextSample
              + " values");
    }
    return block.count() > 0;
  }
}
