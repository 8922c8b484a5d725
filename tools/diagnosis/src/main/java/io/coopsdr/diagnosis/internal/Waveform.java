package io.coopsdr.diagnosis.internal;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Map;
import java.util.function.Consumer;

/** Phase I or one phase II set-up, as the file commands use it. */
public interface Waveform {
  /** Makes one transmitter's bursts. */
  interface Encoder {
    int sampleCount(int payloadBytes);

    /** Writes a burst at the start of {@code out}, and returns its length. */
    int encode(int sequence, byte[] payload, int length, IqBuffer out);
  }

  /** The settings, by the names of the options. */
  Map<String, String> description();

  int maxPayloadBytes();

  /** Frames are numbered modulo this. */
  int sequenceModulus();

  /** How much later than its successors a frame may still arrive, by way of a late relay. */
  int maxSkewSamples();

  /** An encoder for the relay of this id, or for phase I at this rate. */
  Encoder newEncoder(int relayId, int rateMbps);

  StreamReceiver newReceiver(
      double sampleRateHz, int antennas, Workers workers, Consumer<DecodedFrame> listener);

  default StreamReceiver newReceiver(double sampleRateHz, Consumer<DecodedFrame> listener) {
    return newReceiver(sampleRateHz, 1, Workers.CALLER, listener);
  }
}
