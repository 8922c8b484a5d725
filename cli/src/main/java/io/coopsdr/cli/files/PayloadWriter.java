package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** Joins the payloads of the good frames, and counts from their numbers how many are missing. */
final class PayloadWriter implements FrameWriter {
  private final OutputStream out;
  private final int modulus;
  private int expected = -1;
  private long written;
  private long missing;
  private long failedSinceGood;

  PayloadWriter(OutputStream out, int sequenceModulus) {
    this.out = out;
    this.modulus = sequenceModulus;
  }

  @Override
  public void write(DecodedFrame frame, ObjectNode line) throws IOException {
    byte[] payload = frame.payload();
    if (payload == null) {
      failedSinceGood += frame.crcOk() ? 0 : 1;
      return;
    }
    int step = Math.floorMod(frame.sequence() - expected, modulus);
    // Every transmission counts from 0, so a step backwards is the start of another.
    boolean continues = expected >= 0 && step < modulus / 2;
    missing += continues ? step : frame.sequence();
    failedSinceGood = 0;
    expected = (frame.sequence() + 1) % modulus;
    written++;
    out.write(payload);
  }

  boolean isEmpty() {
    return written == 0;
  }

  /** What is missing from the output, as far as the frames show. */
  Optional<String> shortfall() {
    long lost = missing + failedSinceGood;
    if (isEmpty()) {
      return Optional.of("no good frame holds a coopsdr payload, so --output has nothing to write");
    }
    return lost == 0
        ? Optional.empty()
        : Optional.of(
            "the output is incomplete: it lacks " + lost + " of " + (written + lost) + " frames");
  }
}
