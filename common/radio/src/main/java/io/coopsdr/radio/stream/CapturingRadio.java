package io.coopsdr.radio.stream;

import io.coopsdr.radio.ForwardingRadio;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.RecordingOutput;
import java.io.IOException;

/** Any radio, with what it receives also written to a recording, which closing completes. */
public final class CapturingRadio extends ForwardingRadio {
  private final RecordingOutput capture;
  private boolean writable = true;

  /** Takes over both. */
  public CapturingRadio(Radio radio, RecordingOutput capture) {
    super(radio);
    this.capture = capture;
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    if (!super.receive(block)) {
      return false;
    }
    synchronized (capture) {
      if (writable) {
        writable = false; // Stays so if the disk is full, and the recording is then discarded.
        capture.write(block);
        writable = true;
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    try {
      super.close();
    } finally {
      synchronized (capture) {
        try (capture) {
          if (writable) {
            writable = false;
            capture.commit();
          }
        }
      }
    }
  }
}
