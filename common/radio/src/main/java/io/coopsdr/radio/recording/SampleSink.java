package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;

/** Takes a stream block by block, and keeps no reference to a block. */
public interface SampleSink {
  SampleSink NONE = block -> {};

  void write(RxBlock block) throws IOException;
}
