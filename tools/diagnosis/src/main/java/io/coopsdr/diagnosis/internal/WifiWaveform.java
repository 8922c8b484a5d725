package io.coopsdr.diagnosis.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.radio.LinkDescription;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Phase I: 802.11a/g/p frames, with the payload as the body of a data frame. */
public record WifiWaveform() implements Waveform {
  public static final String NAME = "wifi";
  public static final String RATE_FIELD = "rate_mbps";

  @Override
  public Map<String, String> description() {
    return LinkDescription.WIFI;
  }

  @Override
  public int maxPayloadBytes() {
    return MacFrame.MAX_BODY_BYTES;
  }

  @Override
  public int sequenceModulus() {
    return 1 << 12;
  }

  @Override
  public int maxSkewSamples() {
    return 0;
  }

  @Override
  public Encoder newEncoder(int relayId, int rateMbps) {
    WifiRate rate = WifiRate.ofMbps(rateMbps);
    WifiTransmitter transmitter = new WifiTransmitter();
    return new Encoder() {
      @Override
      public int sampleCount(int payloadBytes) {
        return rate.sampleCount(payloadBytes + MacFrame.OVERHEAD_BYTES);
      }

      @Override
      public int encode(int sequence, byte[] payload, int length, IqBuffer out) {
        return transmitter.transmit(rate, MacFrame.wrap(sequence, payload, 0, length), out, 0);
      }
    };
  }

  @Override
  public StreamReceiver newReceiver(
      double sampleRateHz, int antennas, Workers workers, Consumer<DecodedFrame> listener) {
    return new WifiReceiver(
        antennas, workers, frame -> listener.accept(convert(frame, sampleRateHz)));
  }

  private static DecodedFrame convert(WifiFrame frame, double sampleRateHz) {
    ObjectNode details = JsonNodeFactory.instance.objectNode();
    details.put(RATE_FIELD, frame.rate().mbps());
    details.put("cfo_hz", DecodedFrame.rounded(frame.cfo() * sampleRateHz, 1));
    byte[] body = frame.fcsOk() ? MacFrame.body(frame.psdu()).orElse(null) : null;
    return new DecodedFrame(
        frame.startSample(),
        frame.endSample(),
        frame.fcsOk(),
        frame.psdu(),
        body,
        body == null ? -1 : MacFrame.sequence(frame.psdu()),
        frame.snrDb(),
        details,
        List.of(
            new DecodedFrame.Channel(
                0, "subcarrier", -frame.channel().length() / 2, frame.channel(), frame.snrDb())));
  }
}
