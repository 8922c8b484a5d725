package io.coopsdr.bench;

import io.coopsdr.cli.bench.Workload;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.MimoDetector;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.Fir;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsttc.SequenceEqualizer;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.LdpcCode;
import io.coopsdr.phy.fec.LdpcDecoder;
import io.coopsdr.phy.fec.Viterbi;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The kernels' workloads, with the sizes, SNRs and checks of the peers' drivers. */
final class KernelWorkloads {
  private final SplittableRandom random = new SplittableRandom(1);
  private final GaussianNoise noise = new GaussianNoise(1);

  /** Terminated frames of 12000 bits at Eb/N0 = 5 dB, from soft values to bits. */
  Workload viterbi() {
    int frames = 32, bits = 12_000, steps = bits + ConvolutionalCode.TAIL_BITS;
    byte[] sent = new byte[frames * steps], decoded = new byte[sent.length];
    byte[] coded = new byte[2 * sent.length];
    for (int n = 0; n < sent.length; n++) {
      sent[n] = (byte) (n % steps < bits ? random.nextInt(2) : 0);
    }
    ConvolutionalCode.RATE_1_2.encode(sent, 0, sent.length, coded, 0);
    float[] soft = new float[coded.length];
    for (int n = 0; n < soft.length; n++) {
      soft[n] = 2 * coded[n] - 1 + (float) Math.pow(10, -5.0 / 20) * noise.next();
    }
    Viterbi viterbi = new Viterbi();
    Runnable work =
        () -> {
          for (int at = 0; at < sent.length; at += steps) {
            viterbi.decode(soft, 2 * at, steps, decoded, at);
          }
        };
    return new Workload((long) frames * bits, work, () -> errorRate(sent, decoded) < 1e-4);
  }

  /**
   * Words of 1944 bits at rate 1/2, from soft values to message bits. With the peers' 20 iterations
   * at most, about 1% are lost at Eb/N0 = 1.5 dB.
   */
  Workload ldpc() {
    LdpcCode code = LdpcCode.N1944_1_2;
    int words = 512, length = code.length(), k = code.messageBits();
    double variance = Math.pow(10, -0.15);
    byte[][] sent = new byte[words][length], decoded = new byte[words][k];
    float[] soft = new float[words * length];
    for (int w = 0; w < words; w++) {
      for (int n = 0; n < k; n++) {
        sent[w][n] = (byte) random.nextInt(2);
      }
      code.encode(sent[w]);
      for (int n = 0; n < length; n++) {
        double received = 2 * sent[w][n] - 1 + Math.sqrt(variance) * noise.next();
        soft[w * length + n] = (float) (2 * received / variance);
      }
    }
    LdpcDecoder decoder = new LdpcDecoder(code);
    Runnable work =
        () -> {
          for (int w = 0; w < words; w++) {
            decoder.decode(soft, w * length, 20);
            decoder.bits(k, decoded[w], 0);
          }
        };
    IntPredicate lost = w -> !Arrays.equals(sent[w], 0, k, decoded[w], 0, k);
    return new Workload(
        (long) words * k, work, () -> IntStream.range(0, words).filter(lost).count() < words / 30);
  }

  /** 20000 BPSK symbols through known complex taps at 12 dB. */
  Workload sequenceDetector(int tapCount) {
    int count = 20_000, length = count + tapCount - 1;
    IqBuffer taps = gaussian(tapCount, 1), symbols = new IqBuffer(length + tapCount);
    Samples.scale(taps, 0, tapCount, (float) (1 / Math.sqrt(Samples.energy(taps, 0, tapCount))));
    byte[] sent = new byte[count], decided = new byte[count];
    for (int n = 0; n < count; n++) {
      sent[n] = (byte) random.nextInt(2);
      symbols.i()[tapCount + n] = 1 - 2 * sent[n];
    }
    IqBuffer received = gaussian(length, Math.pow(10, -1.2));
    Fir.add(taps, tapCount, symbols, tapCount, received, 0, length);
    SequenceEqualizer equalizer = new SequenceEqualizer(taps);
    return new Workload(
        count,
        () -> equalizer.equalize(received, count, decided),
        () -> errorRate(sent, decided) < 2e-3);
  }

  /** 4x4 QPSK on Rayleigh channels at 15 dB per antenna; every decision must be the ML one. */
  Workload mimo(int vectorsPerChannel) {
    int vectors = 5000;
    IqBuffer channels = gaussian(16 * vectors / vectorsPerChannel, 1);
    IqBuffer received = gaussian(4 * vectors, 4 * Math.pow(10, -1.5)), clean = new IqBuffer(4);
    for (int v = 0; v < vectors; v++) {
      multiply(channels, v / vectorsPerChannel, random.nextInt(256), clean);
      Samples.addScaled(clean, 0, 1, 0, received, 4 * v, 4);
    }
    MimoDetector detector = new MimoDetector(4, 4, Constellation.QPSK);
    int[] labels = new int[4 * vectors];
    return new Workload(
        vectors,
        () -> detector.detect(channels, vectorsPerChannel, received, vectors, labels),
        () ->
            IntStream.range(0, vectors)
                .allMatch(v -> isNearest(channels, v / vectorsPerChannel, received, v, labels)));
  }

  /** Forward transforms in batches of 16. Each starts from a fresh copy, as if out of place. */
  Workload fft(int size) {
    int batch = 16, calls = 1000;
    IqBuffer in = gaussian(size * batch, 1), out = new IqBuffer(size * batch);
    Fft fft = new Fft(size);
    Runnable work =
        () -> {
          for (int call = 0; call < calls; call++) {
            in.copyTo(0, out, 0, in.length());
            fft.forward(out, batch);
          }
        };
    return new Workload(
        (long) calls * in.length(),
        work,
        () -> IntStream.range(0, in.length()).allMatch(at -> dftError(in, out, batch, at) < 1e-4));
  }

  private static double dftError(IqBuffer in, IqBuffer out, int batch, int at) {
    int size = in.length() / batch, bin = at / batch;
    double re = out.i()[at], im = out.q()[at];
    for (int n = 0, from = at % batch; n < size; n++, from += batch) {
      double angle = -2 * Math.PI * bin * n / size, cos = Math.cos(angle), sin = Math.sin(angle);
      re -= in.i()[from] * cos - in.q()[from] * sin;
      im -= in.i()[from] * sin + in.q()[from] * cos;
    }
    return Math.hypot(re, im);
  }

  private static boolean isNearest(
      IqBuffer channels, int channel, IqBuffer received, int vector, int[] labels) {
    IqBuffer error = new IqBuffer(4);
    double[] distances = new double[256];
    for (int word = 0; word < 256; word++) {
      multiply(channels, channel, word, error);
      Samples.addScaled(received, 4 * vector, -1, 0, error, 0, 4);
      distances[word] = Samples.energy(error, 0, 4);
    }
    int decided = IntStream.range(0, 4).map(k -> labels[4 * vector + k] << (2 * k)).sum();
    return IntStream.range(0, 256).allMatch(word -> distances[decided] <= distances[word] + 1e-4);
  }

  /** out = H s, where s holds the QPSK points of a word's four pairs of bits. */
  private static void multiply(IqBuffer channels, int channel, int word, IqBuffer out) {
    out.clear(0, 4);
    for (int entry = 0; entry < 16; entry++) {
      int label = (word >> (2 * (entry % 4))) & 3;
      float i = (float) Constellation.QPSK.real(label),
          q = (float) Constellation.QPSK.imaginary(label);
      Samples.addScaled(channels, 16 * channel + entry, i, q, out, entry / 4, 1);
    }
  }

  private IqBuffer gaussian(int length, double power) {
    IqBuffer samples = new IqBuffer(length);
    noise.fill(samples, 0, length, power);
    return samples;
  }

  private static double errorRate(byte[] sent, byte[] decided) {
    return IntStream.range(0, sent.length).map(n -> sent[n] ^ decided[n]).average().orElse(1);
  }
}
