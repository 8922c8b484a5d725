package io.coopsdr.radio;

import io.coopsdr.phy.dsp.IqBuffer;
import java.io.IOException;

/**
 * A received stream in which every sample has an index, and a transmitter that takes a burst to
 * send at an index. Full scale is ±1 on I and on Q.
 *
 * <p>One thread calls {@link #receive} and {@link #send}; any thread may call the rest. A node that
 * only transmits still receives, since the stream is its clock.
 */
public interface Radio extends AutoCloseable {
  double sampleRateHz();

  /**
   * How many antennas it receives on, all to one clock. {@link #receive} fills as many of them as
   * the block has room for, which is one unless the caller asks for more.
   */
  default int antennas() {
    return 1;
  }

  /**
   * Whether an empty block only means that the input is slow, and the stream will go on where it
   * left off. A receiver that is flushed then would lose the frame in hand.
   */
  default boolean onlyPauses() {
    return false;
  }

  /** How early a burst must be handed over, and how exactly it starts. */
  Timing timing();

  /**
   * Waits for the next samples. Calling it also says that every burst caused by the block before
   * has been sent, which is what lets a lockstep emulator advance.
   *
   * <p>A block that does not start where the last one ended follows a gap. A block is empty when
   * nothing came for 100 ms, so that the caller can flush, report and stop.
   *
   * @return false once the stream has ended
   * @throws IOException if the radio is lost
   */
  boolean receive(RxBlock block) throws IOException;

  /**
   * Queues a copy of the first {@code count} samples to start at the received stream's index {@code
   * atSample}. Bursts come in rising order and do not overlap. A late burst is dropped and counted.
   *
   * @throws IOException if the radio is lost or cannot transmit
   */
  void send(IqBuffer burst, int count, long atSample) throws IOException;

  Counters counters();

  /** Stops the transmitter and frees the radio. A waiting {@link #receive} returns false. */
  @Override
  void close() throws IOException;

  /**
   * What a radio promises about time.
   *
   * @param leadSamples a burst is in time if it starts at least this far after the end of the
   *     latest block, provided that the caller keeps up with the stream. A radio that only receives
   *     gives how far the air may be ahead of that block
   * @param jitterSamples how far from its index a burst may start; 0 when it is exact
   */
  record Timing(long leadSamples, long jitterSamples) {}

  /** Totals since the radio was opened. {@code burstsSent} includes the late ones. */
  record Counters(
      long burstsSent, long lateBursts, long overruns, long samplesLost, long underruns) {}
}
