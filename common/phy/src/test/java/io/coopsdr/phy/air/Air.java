package io.coopsdr.phy.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A stretch of air that tests put bursts and faults into. */
final class Air {
  /** The power of a burst on a path of gain 1. */
  static final double POWER = RelayTransmitter.LEVEL * RelayTransmitter.LEVEL;

  static final Paths DIRECT = Paths.of(0, 1, 0);

  final AirConfig config;
  private IqBuffer samples = new IqBuffer(0);
  private int length;

  Air(String scheme) {
    this(new AirConfig(Schemes.named(scheme), 2));
  }

  Air(AirConfig config) {
    this.config = config;
  }

  static List<String> schemes() {
    return Schemes.names();
  }

  static byte[] payload(int seed, int length) {
    byte[] payload = new byte[length];
    new Random(seed).nextBytes(payload);
    return payload;
  }

  IqBuffer samples() {
    return samples;
  }

  int length() {
    return length;
  }

  Air lengthen(int atLeast) {
    samples = samples.atLeast(atLeast);
    length = Math.max(length, atLeast);
    return this;
  }

  IqBuffer burst(int relayId, int sequence, byte[] payload) {
    RelayTransmitter transmitter = new RelayTransmitter(config, relayId);
    IqBuffer burst = new IqBuffer(transmitter.sampleCount(payload.length));
    transmitter.transmit(sequence, payload, 0, payload.length, burst, 0);
    return burst;
  }

  /** Adds a burst, and returns where it ends on a path of no delay. */
  int add(IqBuffer burst, double start, Fading paths, double cfoCyclesPerSample, double clockPpm) {
    int end = (int) start + burst.length();
    lengthen(end + (paths.equals(DIRECT) && start % 1 == 0 && clockPpm == 0 ? 0 : 64));
    Propagation.add(burst, burst.length(), paths, cfoCyclesPerSample, clockPpm, samples, start);
    return end;
  }

  /** Adds both relays' bursts on unremarkable channels, and returns where they end. */
  int addFrame(int sequence, byte[] payload, int start, double amplitude) {
    IqBuffer first = burst(1, sequence, payload), second = burst(2, sequence, payload);
    int end = start + first.length();
    lengthen(end);
    Propagation.add(first, first.length(), Paths.of(0, amplitude, 0), 0.011, 0, samples, start);
    Propagation.add(second, second.length(), Paths.of(0, 0, amplitude), 0.011, 0, samples, start);
    return end;
  }

  /** Adds noise this far below one burst on a path of gain 1. */
  Air addNoise(double snrDb) {
    new GaussianNoise(7).add(samples, 0, length, POWER / Math.pow(10, snrDb / 10));
    return this;
  }

  void addTone(int from, double amplitude, double cyclesPerSample) {
    for (int n = from; n < length; n++) {
      samples.i()[n] += (float) (amplitude * Math.cos(2 * Math.PI * cyclesPerSample * n + 1));
      samples.q()[n] += (float) (amplitude * Math.sin(2 * Math.PI * cyclesPerSample * n + 1));
    }
  }

  void fill(int from, int to, float value) {
    lengthen(to);
    Arrays.fill(samples.i(), from, to, value);
    Arrays.fill(samples.q(), from, to, value);
  }

  List<RelayedFrame> receive() {
    return receive(4096);
  }

  List<RelayedFrame> receive(int blockSamples) {
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(config, frames::add);
    for (int at = 0; at < length; at += blockSamples) {
      receiver.push(samples, at, Math.min(blockSamples, length - at));
    }
    receiver.flush();
    return frames;
  }

  /** Asserts that exactly these payloads pass their CRC, in this order. */
  static void assertDelivered(List<RelayedFrame> frames, byte[]... payloads) {
    assertThat(frames.stream().filter(RelayedFrame::crcOk).map(RelayedFrame::payload))
        .containsExactly(payloads);
  }
}
