package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;
import static io.coopsdr.phy.scheme.AirChecks.randomBits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequenceDetectorTest {
  private static final List<LaneKernels> TWINS =
      List.of(new PlainLaneKernels(), LaneKernels.best());

  /** Random taps and random samples, so that near ties abound, with the distance of equation 6. */
  private static final class Scene {
    final TrellisCode code;
    final SymbolMap map;
    final float[] points;
    final Encoder encoder;
    final int memory;
    final int lags;
    final int inputs;
    final int steps;
    final TappedChannel channel;
    final float[] samples;

    Scene(String generators, SymbolMap map, int lags, int inputs, LaneKernels kernels) {
      this.map = map;
      this.lags = lags;
      this.inputs = inputs;
      code = TrellisCode.parse(generators);
      points = map.points();
      encoder = new Encoder(code, map);
      memory = code.memory();
      steps = inputs + memory + lags;
      channel = new TappedChannel(kernels, encoder, lags);
      GaussianNoise noise = new GaussianNoise(7);
      for (int lane = 0; lane < LANES; lane++) {
        for (int relay = 0; relay < code.relays(); relay++) {
          // Some relays are absent, and the others start at different lags.
          for (int lag = (lane >> relay) % (lags + 2); lag <= lags; lag++) {
            channel.setTap(lane, relay, lag, noise.next(), noise.next());
          }
        }
        channel.setTap(lane, lane % code.relays(), lags, noise.next(), noise.next());
      }
      samples = LaneKernels.rows(2 * steps);
      for (int i = 0; i < samples.length; i++) {
        samples[i] = 2 * noise.next();
      }
    }

    int input(int word, int step) {
      return step < 0 || step >= inputs ? 0 : (word >> (step * map.bits())) % (1 << map.bits());
    }

    int symbol(int word, int relay, int step) {
      int symbol = 0;
      for (int age = 0; age <= memory; age++) {
        symbol ^= input(word, step - age) * ((code.generators().get(relay) >> (memory - age)) & 1);
      }
      return symbol;
    }

    /** By lane and word. */
    double[][] distances() {
      double[][] distances = new double[LANES][1 << (inputs * map.bits())];
      int[][] sent = new int[code.relays()][lags + steps];
      for (int word = 0; word < distances[0].length; word++) {
        for (int relay = 0; relay < sent.length; relay++) {
          for (int step = -lags; step < steps; step++) {
            sent[relay][lags + step] = symbol(word, relay, step);
          }
        }
        for (int lane = 0; lane < LANES; lane++) {
          distances[lane][word] = distance(sent, lane);
        }
      }
      return distances;
    }

    private double distance(int[][] sent, int lane) {
      double sum = 0;
      for (int n = 0; n < steps; n++) {
        double re = samples[2 * n * LANES + lane];
        double im = samples[(2 * n + 1) * LANES + lane];
        for (int relay = 0; relay < sent.length; relay++) {
          for (int lag = 0; lag <= lags; lag++) {
            int point = sent[relay][lags + n - lag] * map.dimensions();
            double x = points[point];
            double y = map.dimensions() == 1 ? 0 : points[point + 1];
            re -= channel.tap(lane, relay, lag, 0) * x - channel.tap(lane, relay, lag, 1) * y;
            im -= channel.tap(lane, relay, lag, 0) * y + channel.tap(lane, relay, lag, 1) * x;
          }
        }
        sum += re * re + im * im;
      }
      return sum;
    }

    byte[] decide(FrameSearch search) {
      byte[] decided = new byte[steps * LANES];
      search.search(channel, samples, 1e6, decided);
      return decided;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5 7, BPSK, 3, 8", "4 1, BPSK, 1, 8", "25 33 37, BPSK, 2, 7", "176 157 173 177, BPSK, 1, 6",
    "5 7, QPSK, 1, 4", "5 7, PAM4, 2, 4", "2 3, PSK8, 1, 2", "2 3, QAM16, 1, 2"
  })
  void everySearchDecidesAsExhaustiveSearchDoes(
      String generators, SymbolMap map, int lags, int inputs) {
    Scene scene = new Scene(generators, map, lags, inputs, TWINS.get(0));
    byte[] expected = new byte[scene.steps * LANES];
    double[][] byLane = scene.distances();
    for (int lane = 0; lane < LANES; lane++) {
      double[] distances = byLane[lane];
      int best = 0;
      for (int word = 0; word < distances.length; word++) {
        best = distances[word] < distances[best] ? word : best;
      }
      for (int step = 0; step < inputs; step++) {
        expected[step * LANES + lane] = (byte) scene.input(best, step);
      }
    }
    int states = 1 << SearchLimits.stateBits(scene.encoder, lags);
    assertThat(scene.decide(new SurvivorSearch(scene.encoder, lags, inputs, states)))
        .isEqualTo(expected);
    for (LaneKernels kernels : TWINS) {
      Scene same = new Scene(generators, map, lags, inputs, kernels);
      assertThat(same.decide(new FullSearch(kernels, same.encoder, lags, inputs)))
          .isEqualTo(expected);
    }
  }

  @Test
  void softBitsAreTheDifferencesOfTheBestDistances() {
    for (LaneKernels kernels : TWINS) {
      Scene scene = new Scene("5,7", SymbolMap.BPSK, 2, 7, kernels);
      Trellis trellis = new Trellis(scene.encoder, scene.lags);
      float[] matched = LaneKernels.rows(2 * scene.steps);
      float[] llrs = LaneKernels.rows(scene.steps);
      scene.channel.match(scene.samples, matched, scene.steps);
      new SequenceDetector(kernels, trellis, scene.inputs)
          .weigh(matched, scene.channel, new int[][] {trellis.splitByParity(0b101)}, llrs);
      double[][] byLane = scene.distances();
      for (int lane = 0; lane < LANES; lane++) {
        double[] distances = byLane[lane];
        for (int k = 0; k < scene.inputs; k++) {
          double[] best = {Double.MAX_VALUE, Double.MAX_VALUE};
          for (int word = 0; word < distances.length; word++) {
            int bit = scene.input(word, k) ^ scene.input(word, k - 2);
            best[bit] = Math.min(best[bit], distances[word]);
          }
          assertThat((double) llrs[k * LANES + lane])
              .isCloseTo((best[0] - best[1]) / 2, within(1e-3));
        }
      }
    }
  }

  @Test
  void aFrameTooLongToKeepIsDecidedFromCheckpoints() {
    Scene scene = new Scene("5,7", SymbolMap.BPSK, 2, 300, LaneKernels.best());
    byte[] expected = scene.decide(new SurvivorSearch(scene.encoder, 2, 300, 16));
    // Seven idle lags make it 2048 states, for the same channel.
    Trellis trellis = new Trellis(scene.encoder, 9);
    SequenceDetector detector = new SequenceDetector(LaneKernels.best(), trellis, 300);
    TappedChannel longer = new TappedChannel(LaneKernels.best(), scene.encoder, 9);
    for (int i = 0; i < LANES * 6; i++) {
      int lane = i / 6;
      int relay = i % 2;
      int lag = i % 3;
      longer.setTap(
          lane,
          relay,
          lag,
          scene.channel.tap(lane, relay, lag, 0),
          scene.channel.tap(lane, relay, lag, 1));
    }
    float[] matched = LaneKernels.rows(2 * detector.steps());
    scene.channel.match(scene.samples, matched, scene.steps);
    byte[] decided = new byte[detector.steps() * LANES];
    detector.decide(matched, longer, decided);
    assertThat(decided).startsWith(expected);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "5, 3", "5, 5121", "9, 700"})
  void theEqualiserRecoversAStreamToItsEdges(int length, int count) {
    GaussianNoise noise = new GaussianNoise(length);
    IqBuffer taps = new IqBuffer(length);
    noise.fill(taps, 0, length, 1);
    byte[] bits = randomBits(count, count);
    IqBuffer samples = new IqBuffer(count + length - 1);
    for (int k = 0; k < count; k++) {
      Samples.addScaled(taps, 0, 1 - 2 * bits[k], 0, samples, k, length);
    }
    noise.add(samples, 0, samples.length(), 0.02 * Samples.energy(taps, 0, length));
    byte[] decided = new byte[count];
    new SequenceEqualizer(taps).equalize(samples, count, decided);
    assertThat(decided).isEqualTo(bits);
  }
}
