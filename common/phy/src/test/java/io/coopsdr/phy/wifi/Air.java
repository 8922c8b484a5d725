package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Builds a stream for a test, piece by piece. Frames have a power of 1. */
final class Air {
  final List<byte[]> sent = new ArrayList<>();
  final List<Integer> starts = new ArrayList<>();
  IqBuffer samples = new IqBuffer(4096);
  int length;

  private final WifiTransmitter transmitter = new WifiTransmitter(1, false);
  private final SplittableRandom random;

  Air(long seed) {
    random = new SplittableRandom(seed);
  }

  Air gap(int count) {
    length += count;
    samples = length > samples.length() ? samples.atLeast(2 * length) : samples;
    return this;
  }

  /** A frame with a random body. */
  Air frame(WifiRate rate, int psduBytes) {
    byte[] body = new byte[psduBytes - MacFrame.OVERHEAD_BYTES];
    random.nextBytes(body);
    return frame(rate, MacFrame.wrap(sent.size(), body, 0, body.length));
  }

  Air frame(WifiRate rate, byte[] psdu) {
    sent.add(psdu);
    starts.add(length);
    gap(rate.sampleCount(psdu.length));
    transmitter.transmit(rate, psdu, samples, lastStart());
    return this;
  }

  Air frames(int count, WifiRate rate, int psduBytes) {
    for (int n = 0; n < count; n++) {
      frame(rate, psduBytes).gap(200 + random.nextInt(64));
    }
    return this;
  }

  int lastStart() {
    return starts.get(starts.size() - 1);
  }

  /** Keeps only the first {@code count} samples of the last frame, which is no longer expected. */
  Air cutLastFrame(int count) {
    int end = starts.remove(starts.size() - 1) + count;
    sent.remove(sent.size() - 1);
    samples.clear(end, length - end);
    length = end;
    return this;
  }

  /** Removes samples from the stream, as a radio that overruns does. */
  Air drop(int from, int count) {
    samples.copyTo(from + count, samples, from, length - from - count);
    length -= count;
    samples.clear(length, count);
    return this;
  }

  Air gainFrom(int from, double decibels) {
    Samples.scale(samples, from, length - from, (float) Math.pow(10, decibels / 20));
    return this;
  }

  /** Scales and turns everything from an index on. */
  Air step(int from, double decibels, double radians) {
    double gain = Math.pow(10, decibels / 20);
    float i = (float) (gain * Math.cos(radians)), q = (float) (gain * Math.sin(radians));
    Samples.scale(samples, from, i, q, samples, from, length - from);
    return this;
  }

  /** Passes the last frame over Rayleigh paths of equal power, each a sum of 16 waves. */
  Air fadeLastFrame(double dopplerCyclesPerSample, int... delays) {
    int from = lastStart(), count = length - from;
    IqBuffer sent = new IqBuffer(count), wave = new IqBuffer(count);
    samples.copyTo(from, sent, 0, count);
    samples.clear(from, count);
    gap(300);
    float amplitude = (float) Math.sqrt(1.0 / (16 * delays.length));
    for (int n = 0; n < 16 * delays.length; n++) {
      double shift = dopplerCyclesPerSample * Math.cos(2 * Math.PI * random.nextDouble());
      Mixer.rotate(sent, 0, wave, 0, count, shift, random.nextDouble());
      Samples.addScaled(wave, 0, amplitude, 0, samples, from + delays[n / 16], count);
    }
    return this;
  }

  /** Adds noise to a stretch. */
  Air burst(int from, int count, double decibels) {
    new GaussianNoise(random.nextLong()).add(samples, from, count, Math.pow(10, decibels / 10));
    return this;
  }

  Air offset(double subcarriers) {
    Mixer.rotate(samples, 0, length, subcarriers / 64, 0.3);
    return this;
  }

  Air through(Fading paths, double subcarriers, double clockPpm) {
    IqBuffer out = new IqBuffer(length + 64);
    Propagation.add(samples, length, paths, subcarriers / 64, clockPpm, out, 0);
    samples = out;
    length = out.length();
    return this;
  }

  Air noise(double snrDb) {
    new GaussianNoise(random.nextLong()).add(samples, 0, length, Math.pow(10, -snrDb / 10));
    return this;
  }

  /** Adds a tone, or DC at 0 subcarriers, from an index to the end. */
  Air tone(int from, double subcarriers, double decibels) {
    double amplitude = Math.pow(10, decibels / 20);
    for (int n = from; n < length; n++) {
      double angle = 1 + 2 * Math.PI * subcarriers * n / 64;
      samples.i()[n] += (float) (amplitude * Math.cos(angle));
      samples.q()[n] += (float) (amplitude * Math.sin(angle));
    }
    return this;
  }

  List<WifiFrame> receive() {
    return receive(Math.max(length, 1));
  }

  List<WifiFrame> receive(int blockSize) {
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(frames::add);
    for (int at = 0; at < length; at += blockSize) {
      receiver.push(samples, at, Math.min(blockSize, length - at));
    }
    receiver.flush();
    return frames;
  }

  /** Asserts that exactly the frames sent are reported, all good, and returns them. */
  List<WifiFrame> assertAllArrive() {
    List<WifiFrame> frames = receive();
    assertThat(frames.stream().map(WifiFrame::fcsOk)).hasSize(sent.size()).doesNotContain(false);
    assertThat(frames.stream().map(WifiFrame::psdu)).containsExactlyElementsOf(sent);
    return frames;
  }

  /** The same, but frames that fail may be reported too. */
  List<WifiFrame> assertAllArriveAmongFailures() {
    List<WifiFrame> frames = receive();
    assertThat(frames.stream().filter(WifiFrame::fcsOk).map(WifiFrame::psdu))
        .containsExactlyElementsOf(sent);
    assertThat(frames.stream().map(WifiFrame::startSample)).isSorted();
    return frames;
  }
}
