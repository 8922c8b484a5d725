package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;

/** One way of running one or two HackRFs; {@link HackRfRadio} gives it its thread and its end. */
interface Setup {
  /** How often a running stream's counters are read. */
  long POLL_MILLIS = 50;

  /** What a node may take, after a block has reached the host, to hand over its burst. */
  double WORK_SECONDS = 0.02;

  /** Starts the streams. */
  void start() throws IOException;

  /** False while it has to receive some more before it can send. */
  default boolean isReady() {
    return true;
  }

  /** Does a little of the supervising thread's work; it is called over and over. */
  void supervise() throws IOException, InterruptedException;

  /** As {@link Radio#receive}. */
  void receive(RxBlock block) throws InterruptedException;

  /** As {@link Radio#send}. */
  void send(IqBuffer burst, int count, long atSample) throws IOException;

  Radio.Timing timing();

  Radio.Counters counters();
}
