package io.coopsdr.diagnosis.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.radio.LinkDescription;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Phase II, with any registered scheme. */
public record RelayedWaveform(AirConfig air) implements Waveform {
  /** The JSON field with the number of a frame's mode, which is 0 for format 1. */
  public static final String MODE_FIELD = "mode";

  @Override
  public Map<String, String> description() {
    return LinkDescription.of(air);
  }

  @Override
  public int maxPayloadBytes() {
    return AirConfig.MAX_PAYLOAD_BYTES;
  }

  @Override
  public int sequenceModulus() {
    return 1 << 16;
  }

  @Override
  public int maxSkewSamples() {
    return air.maxSkewSamples();
  }

  @Override
  public Encoder newEncoder(int relayId, int rateMbps) {
    if (relayId < 1 || relayId > air.relays()) {
      throw new BadInputException(
          "--id is "
              + relayId
              + ", but relays count from 1 to "
              + air.relays()
              + "; change it or --relays");
    }
    RelayTransmitter transmitter = new RelayTransmitter(air, relayId);
    return new Encoder() {
      @Override
      public int sampleCount(int payloadBytes) {
        return transmitter.sampleCount(payloadBytes);
      }

      @Override
      public int encode(int sequence, byte[] payload, int length, IqBuffer out) {
        return transmitter.transmit(sequence, payload, 0, length, out, 0);
      }
    };
  }

  @Override
  public StreamReceiver newReceiver(
      double sampleRateHz, int antennas, Workers workers, Consumer<DecodedFrame> listener) {
    return new DestinationReceiver(
        air, antennas, workers, frame -> listener.accept(convert(frame, sampleRateHz)));
  }

  private static DecodedFrame convert(RelayedFrame frame, double sampleRateHz) {
    ObjectNode details = JsonNodeFactory.instance.objectNode().put("sequence", frame.sequence());
    details.put(MODE_FIELD, frame.mode());
    ArrayNode relays = details.putArray("relays");
    List<DecodedFrame.Channel> channels = new ArrayList<>();
    for (RelayEstimate relay : frame.relays()) {
      relays
          .addObject()
          .put("id", relay.id())
          .put("delay_samples", DecodedFrame.rounded(relay.delaySamples(), 2))
          .put("cfo_hz", DecodedFrame.rounded(relay.cfoCyclesPerSample() * sampleRateHz, 1))
          .put("snr_db", DecodedFrame.rounded(relay.snrDb(), 1));
      channels.add(
          new DecodedFrame.Channel(
              relay.id(), "delay", relay.firstTapDelaySamples(), relay.taps(), relay.snrDb()));
    }
    return new DecodedFrame(
        frame.startSample(),
        frame.endSample(),
        frame.crcOk(),
        frame.payload(),
        frame.crcOk() ? frame.payload() : null,
        frame.sequence(),
        frame.snrDb(),
        details,
        channels);
  }
}
