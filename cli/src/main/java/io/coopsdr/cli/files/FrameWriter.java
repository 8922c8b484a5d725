package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import java.io.IOException;

/** One of the outputs of {@code decode}. */
interface FrameWriter {
  /** Takes a frame and its JSON line, whose {@code start} counts the file's samples. */
  void write(DecodedFrame frame, ObjectNode line) throws IOException;

  /** Follows the last frame. */
  default void finish() throws IOException {}
}
