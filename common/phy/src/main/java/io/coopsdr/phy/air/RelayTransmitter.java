package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.PILOT_SAMPLES;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.FrameCodec;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.air.internal.frame.Header;
import io.coopsdr.phy.air.internal.frame.HeaderCoder;
import io.coopsdr.phy.air.internal.frame.HeaderSpreader;
import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Mode;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Makes one relay's phase II bursts. An instance belongs to one thread. */
public final class RelayTransmitter {
  /** The RMS level per data sample: 14 dB below full scale, so that the peaks do not clip. */
  public static final float LEVEL = 0.2f;

  private final AirConfig config;
  private final FrameCodecs codecs;
  private final Training training;
  private final HeaderCoder headerCoder = new HeaderCoder();
  private final HeaderSpreader spreader = new HeaderSpreader();
  private final Map<Integer, FrameFormat> formats = new HashMap<>();
  private FrameCodec codec;
  private int role;

  /** A transmitter for a relay counted from 1, which at first plays role {@code relayId - 1}. */
  public RelayTransmitter(AirConfig config, int relayId) {
    if (relayId < 1 || relayId > config.relays()) {
      throw new BadInputException(
          "there is no relay " + relayId + "; the ids run from 1 to " + config.relays());
    }
    this.config = config;
    codecs = new FrameCodecs(config);
    codec = codecs.of(FrameFormat.of(config));
    training = Training.of(relayId);
    role = relayId - 1;
  }

  /** Takes another column of the code, counted from 0, in a scheme that regroups. */
  public void setRole(int role) {
    if (role != this.role && !config.scheme().regroups()) {
      throw new IllegalStateException(config.scheme().name() + " keeps each relay in its role");
    }
    this.role = Objects.checkIndex(role, config.relays());
  }

  /**
   * Sends the next frames in another of the scheme's modes, or in {@link Mode#FORMAT_1}. All relays
   * must send a frame in the same one; the destination needs no notice.
   */
  public void setMode(int number) {
    if (number != codec.format().modeNumber()) {
      setFormat(formats.computeIfAbsent(number, mode -> FrameFormat.of(config.withMode(mode))));
    }
  }

  void setFormat(FrameFormat format) {
    codec = codecs.of(format);
  }

  /** The length of a burst in the present mode, which is the same for every relay. */
  public int sampleCount(int payloadBytes) {
    return layout(payloadBytes).samples();
  }

  /**
   * Writes a burst and returns its length.
   *
   * @param sequence the frame's number, of which the low 16 bits are sent. All relays must use the
   *     same one, and frames within the skew bound of each other should differ in it.
   */
  public int transmit(
      int sequence, byte[] payload, int offset, int length, IqBuffer out, int outOffset) {
    BurstLayout layout = layout(length);
    Objects.checkFromIndexSize(outOffset, layout.samples(), out.length());
    Header header = codec.header(length, sequence);
    write(header, codec.coder().encode(header, payload, offset), layout, out, outOffset);
    return layout.samples();
  }

  void write(Header header, byte[] airBits, BurstLayout layout, IqBuffer out, int offset) {
    training.writeOpeningAndRole(role, out, offset);
    spreader.spread(
        training, headerCoder.encode(header.pack()), out, offset + BurstLayout.HEADER_START);
    codec
        .fitted(header.payloadBytes())
        .code()
        .modulate(role, airBits, layout.segments(), out, offset + layout.start(1), layout.stride());
    for (int s = 0; s < layout.segments(); s++) {
      int at = offset + layout.start(BurstLayout.pilotPiece(s));
      training.pilots.copyTo(Training.pilotOffset(s), out, at, PILOT_SAMPLES);
    }
    Samples.scale(out, offset, layout.samples(), LEVEL);
  }

  private BurstLayout layout(int payloadBytes) {
    if (payloadBytes < 0 || payloadBytes > AirConfig.MAX_PAYLOAD_BYTES) {
      throw new BadInputException(
          "a phase II frame holds 0 to "
              + AirConfig.MAX_PAYLOAD_BYTES
              + " bytes, not "
              + payloadBytes);
    }
    return codec.fitted(payloadBytes).layout(payloadBytes);
  }
}
