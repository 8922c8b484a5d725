package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;

/** The samples of one kind of file. */
interface SampleReader {
  /** Fills {@code block} with at least one sample, or returns false at the end. */
  boolean read(RxBlock block) throws IOException;
}
