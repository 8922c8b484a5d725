package io.coopsdr.node.internal;

import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reception of a frame, from the relays or straight from the source.
 *
 * @param airSequence from the phase II header, or {@link #UNKNOWN} for a copy of phase I
 * @param payload the receiver's best guess when {@code crcOk} is false
 * @param mode from the phase II header, or {@link #UNKNOWN} for a copy of phase I
 * @param relays empty for a direct copy
 * @param rate null for a copy of phase II
 */
@SuppressWarnings("ArrayRecordComponent") // The payload is handed over, not shared.
public record Copy(
    long startSample,
    int airSequence,
    boolean crcOk,
    byte[] payload,
    double snrDb,
    int mode,
    List<RelayEstimate> relays,
    IqBuffer constellation,
    @Nullable WifiRate rate) {
  public static final int UNKNOWN = -1;

  static Copy relayed(RelayedFrame frame) {
    return new Copy(
        frame.startSample(),
        frame.sequence(),
        frame.crcOk(),
        frame.payload(),
        frame.snrDb(),
        frame.mode(),
        frame.relays(),
        frame.constellation(),
        null);
  }

  static Copy direct(WifiFrame frame, byte[] body) {
    return amplified(frame, body, List.of());
  }

  static Copy amplified(WifiFrame frame, byte[] body, List<RelayEstimate> relays) {
    return new Copy(
        frame.startSample(),
        UNKNOWN,
        frame.fcsOk(),
        body,
        frame.snrDb(),
        UNKNOWN,
        relays,
        frame.constellation(),
        frame.rate());
  }

  /** This copy of one relay's burst, put down to the relay of that id. */
  public Copy sentBy(int relayId) {
    List<RelayEstimate> named =
        relays.stream()
            .map(
                relay ->
                    new RelayEstimate(
                        relayId,
                        relay.role(),
                        relay.delaySamples(),
                        relay.cfoCyclesPerSample(),
                        relay.snrDb(),
                        relay.taps(),
                        relay.firstTapDelaySamples()))
            .toList();
    return new Copy(
        startSample, airSequence, crcOk, payload, snrDb, mode, named, constellation, rate);
  }
}
