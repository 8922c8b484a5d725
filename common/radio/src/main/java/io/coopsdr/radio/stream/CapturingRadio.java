package io.coopsdr.radio.stream;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.RecordingOutput;
import java.io.IOException;

/** Any radio, with all that it receives also written to a recording, which closing completes. */
public final class CapturingRadio implements Radio {
  private final Radio radio;
  private final RecordingOutput capture;
  private boolean writable = true;

  /** Takes over both. */
  public CapturingRadio(Radio radio, RecordingOutput capture) {
    this.radio = radio;
    this.capture = capture;
  }

  @Override
  public double sampleRateHz() {
    return radio.sampleRateHz();
  }

  @Override
  public Timing timing() {
    return radio.timing();
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    if (!radio.receive(block)) {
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
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    radio.send(burst, count, atSample);
  }

  @Override
  public Counters counters() {
    return radio.counters();
  }

  @Override
  public void close() throws IOException {
    try {
      radio.close();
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
