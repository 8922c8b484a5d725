package io.coopsdr.phy.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every fast detector against |y − Hx|² worked out for each word in turn. */
class BlockDetectorTest {
  private static final int BLOCKS = 19;

  /** Random matrices and observations, laid out as {@link MimoDetector} takes them. */
  private record Trial(Precoder precoder, int outputs, IqBuffer h, IqBuffer y) {
    static Trial draw(Precoder precoder, int outputs, int blocks) {
      IqBuffer h = new IqBuffer(blocks * outputs * precoder.size());
      IqBuffer y = new IqBuffer(blocks * outputs);
      GaussianNoise noise = new GaussianNoise(new Random(outputs).nextLong());
      noise.fill(h, 0, h.length(), 4);
      noise.fill(y, 0, y.length(), 4.0 * precoder.size());
      return new Trial(precoder, outputs, h, y);
    }

    void observe(BlockEvidence evidence) {
      int size = precoder.size();
      for (int row = 0; row < y.length(); row++) {
        for (int k = 0; k < size; k++) {
          double re = h.i()[row * size + k];
          double im = h.q()[row * size + k];
          float yRe = y.i()[row];
          float yIm = y.q()[row];
          evidence.addMatched(row / outputs, k, re * yRe + im * yIm, re * yIm - im * yRe);
          for (int j = 0; j <= k; j++) {
            double a = h.i()[row * size + j];
            double b = h.q()[row * size + j];
            evidence.addGram(row / outputs, j, k, a * re + b * im, a * im - b * re);
          }
        }
      }
    }

    double[] distances(int block, int channel) {
      int size = precoder.size();
      int bits = precoder.constellation().bitsPerSymbol();
      int[] labels = new int[size];
      double[] re = new double[size];
      double[] im = new double[size];
      double[] distances = new double[1 << precoder.bits()];
      for (int word = 0; word < distances.length; word++) {
        for (int i = 0; i < size; i++) {
          labels[i] = (word >> (i * bits)) & ((1 << bits) - 1);
        }
        precoder.encode(labels, 0, re, im);
        for (int row = 0; row < outputs; row++) {
          double errorRe = y.i()[block * outputs + row];
          double errorIm = y.q()[block * outputs + row];
          for (int k = 0, at = (channel * outputs + row) * size; k < size; k++, at++) {
            errorRe -= h.i()[at] * re[k] - h.q()[at] * im[k];
            errorIm -= h.i()[at] * im[k] + h.q()[at] * re[k];
          }
          distances[word] += errorRe * errorRe + errorIm * errorIm;
        }
      }
      return distances;
    }

    void assertBest(int[] labels, int block, double[] distances) {
      int word = 0;
      for (int i = 0; i < precoder.size(); i++) {
        word |=
            labels[block * precoder.size() + i] << (i * precoder.constellation().bitsPerSymbol());
      }
      assertThat(distances[word])
          .isCloseTo(Arrays.stream(distances).min().orElseThrow(), within(1e-3));
    }
  }

  /** Fewer outputs than symbols make the Gram matrix singular. */
  @ParameterizedTest
  @CsvSource({
    "BPSK,1,1",
    "BPSK,2,2",
    "BPSK,5,5",
    "BPSK,8,3",
    "QPSK,1,2",
    "QPSK,3,3",
    "QPSK,4,4",
    "QPSK,4,2",
    "QPSK,6,6",
    "QAM16,1,1",
    "QAM16,2,1",
    "QAM16,3,3"
  })
  void codeBookSearchAndSphereDecoderFindTheNearestWord(
      Constellation constellation, int size, int outputs) {
    Precoder precoder = Precoder.vandermonde(size, constellation);
    Trial trial = Trial.draw(precoder, outputs, BLOCKS);
    double[][] distances = new double[BLOCKS][];
    Arrays.setAll(distances, block -> trial.distances(block, block));
    for (BlockDetector detector :
        List.of(
            new CodeBookSearch(precoder, BLOCKS, Simd.ENABLED),
            new CodeBookSearch(precoder, BLOCKS, false),
            new SphereDecoder(precoder, BLOCKS))) {
      int[] labels = new int[BLOCKS * size];
      trial.observe(detector.evidence());
      detector.decide(BLOCKS, labels);
      for (int block = 0; block < BLOCKS; block++) {
        trial.assertBest(labels, block, distances[block]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void softBitsAreTheMaxLogRatios(boolean vector) {
    Precoder precoder = Precoder.nested(4, Constellation.QPSK);
    Trial trial = Trial.draw(precoder, 3, BLOCKS);
    CodeBookSearch search = new CodeBookSearch(precoder, BLOCKS, vector && Simd.ENABLED);
    trial.observe(search.evidence());
    float[] soft = search.softBits(BLOCKS);
    for (int block = 0; block < BLOCKS; block++) {
      double[] distances = trial.distances(block, block);
      for (int bit = 0; bit < precoder.bits(); bit++) {
        double[] least = {Double.MAX_VALUE, Double.MAX_VALUE};
        for (int word = 0; word < distances.length; word++) {
          least[word >> bit & 1] = Math.min(least[word >> bit & 1], distances[word]);
        }
        assertThat((double) soft[search.softBitOffset(bit) + block])
            .isCloseTo(least[0] - least[1], within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"QPSK,4,1,220", "QPSK,4,50,220", "QAM16,4,2,3"})
  void mimoDetectorFindsTheNearestVector(
      Constellation constellation, int inputs, int vectorsPerChannel, int vectors) {
    Trial trial = Trial.draw(Precoder.identity(inputs, constellation), 4, vectors);
    int[] labels = new int[vectors * inputs];
    new MimoDetector(4, inputs, constellation)
        .detect(trial.h(), vectorsPerChannel, trial.y(), vectors, labels);
    for (int vector = 0; vector < vectors; vector++) {
      trial.assertBest(labels, vector, trial.distances(vector, vector / vectorsPerChannel));
    }
  }
}
