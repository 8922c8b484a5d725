package io.coopsdr.phy.sf;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.detect.ComplexMatrix;
import io.coopsdr.phy.ofdm.RankCriterion;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.Options;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The detectors against the paper's equations, written out with Hipparchus matrices and a search of
 * every word. Complex vectors are real ones here, with the two parts interleaved.
 */
class SfDetectorTest {
  private static final int SIZE = 4;
  private static final int TRIALS = 25;

  @Test
  void mlIsTheNearestOfAllWords() {
    Link link = new Link("--subcarriers 8 --detector ml --cfo 0.6,-0.4");
    for (int trial = 0; trial < TRIALS; trial++) {
      link.draw();
      int[] expected = new int[link.cells];
      link.searchJointly(expected, 0, 1);
      assertThat(link.detect()).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--subcarriers 12 --detector zf-ml --cfo 0.45,-0.35",
        "--subcarriers 14 --detector zf-ml --cfo -0.2,0.4 --permuted",
        "--subcarriers 16 --detector zf-ml-zn --cfo 1.2,-0.8"
      })
  void zfMlInvertsWhitensAndSearchesEachBlock(String arguments) {
    Link link = new Link(arguments);
    for (int trial = 0; trial < TRIALS; trial++) {
      link.draw();
      int[] expected = new int[link.cells];
      for (int block = 0; block < link.cells / SIZE; block++) {
        link.searchAfterZeroForcing(expected, block);
      }
      assertThat(link.detect()).isEqualTo(expected);
    }
  }

  @Test
  void picDecidesTheInnerBlocksFirstAndThenTheCollidingPair() {
    Link link = new Link("--subcarriers 16 --detector zf-ml-pic --cfo 0.6,-0.4");
    for (int trial = 0; trial < TRIALS; trial++) {
      link.draw();
      int[] expected = new int[link.cells];
      link.searchAfterZeroForcing(expected, 1);
      link.searchAfterZeroForcing(expected, 2);
      link.searchJointly(expected, 0, 3);
      assertThat(link.detect()).isEqualTo(expected);
    }
  }

  private static final class Link {
    final int cells;
    private final Random random = new Random(2);
    private final SfSetup setup;
    private final SfDetector detector;
    private final RealMatrix u;
    private final RealMatrix pseudoInverse;
    private final ComplexMatrix gains;
    private final RealVector received;

    Link(String arguments) {
      setup = SfSetup.of(Options.parse(SfSetup.OPTIONS, "--modulation bpsk " + arguments));
      cells = setup.map().cells().size();
      int tones = setup.subcarriers();
      double[] cfo = setup.fixedCfo().stream().mapToDouble(Double::doubleValue).toArray();
      IciMatrix ici = new IciMatrix(setup.map(), 2, tones);
      ici.setOffsets(cfo);
      detector = new SfDetector(setup, ici);
      detector.offsetsChanged();
      u = MatrixUtils.createRealMatrix(2 * tones, 2 * cells);
      for (int c = 0; c < cells; c++) {
        Cell cell = setup.map().cells().get(c);
        for (int tone = 0; tone < tones; tone++) {
          Complex entry = RankCriterion.ici(tones, cfo[cell.role()], tone, cell.tone());
          double re = entry.getReal();
          double im = entry.getImaginary();
          u.setSubMatrix(new double[][] {{re, -im}, {im, re}}, 2 * tone, 2 * c);
        }
      }
      pseudoInverse = new SingularValueDecomposition(u).getSolver().getInverse();
      gains = new ComplexMatrix(1, cells);
      received = new ArrayRealVector(2 * tones);
    }

    /** Pure noise, which puts the decisions on the edge as often as can be. */
    void draw() {
      for (int c = 0; c < cells; c++) {
        gains.set(0, c, random.nextGaussian(), random.nextGaussian());
      }
      for (int n = 0; n < received.getDimension(); n++) {
        received.setEntry(n, random.nextGaussian());
      }
    }

    int[] detect() {
      ComplexMatrix row = new ComplexMatrix(1, setup.subcarriers());
      for (int tone = 0; tone < row.columns(); tone++) {
        row.set(0, tone, received.getEntry(2 * tone), received.getEntry(2 * tone + 1));
      }
      int[] labels = new int[cells];
      detector.detect(row, gains, labels);
      return labels;
    }

    void searchAfterZeroForcing(int[] labels, int block) {
      int first = 2 * SIZE * block;
      RealMatrix rows =
          pseudoInverse.getSubMatrix(first, first + 2 * SIZE - 1, 0, u.getRowDimension() - 1);
      RealMatrix whitening = MatrixUtils.inverse(rows.multiplyTransposed(rows));
      RealVector forced = rows.operate(received);
      double[] costs = new double[1 << SIZE];
      for (int word = 0; word < costs.length; word++) {
        put(word, labels, block);
        RealVector error = forced.subtract(faded(labels).getSubVector(first, 2 * SIZE));
        costs[word] = error.dotProduct(whitening.operate(error));
      }
      put(indexOfLeast(costs), labels, block);
    }

    void searchJointly(int[] labels, int firstBlock, int secondBlock) {
      double[] costs = new double[1 << (2 * SIZE)];
      for (int word = 0; word < costs.length; word++) {
        put(word, labels, firstBlock);
        put(word >> SIZE, labels, secondBlock);
        costs[word] = received.getDistance(u.operate(faded(labels)));
      }
      put(indexOfLeast(costs), labels, firstBlock);
      put(indexOfLeast(costs) >> SIZE, labels, secondBlock);
    }

    private RealVector faded(int[] labels) {
      double[] re = new double[cells];
      double[] im = new double[cells];
      RealVector faded = new ArrayRealVector(2 * cells);
      for (int c = 0; c < cells; c++) {
        if (c % SIZE == 0) {
          setup.precoder().encode(labels, c, re, im);
        }
        faded.setEntry(2 * c, gains.re(0, c) * re[c] - gains.im(0, c) * im[c]);
        faded.setEntry(2 * c + 1, gains.re(0, c) * im[c] + gains.im(0, c) * re[c]);
      }
      return faded;
    }

    private static void put(int word, int[] labels, int block) {
      for (int i = 0; i < SIZE; i++) {
        labels[block * SIZE + i] = word >> i & 1;
      }
    }

    private static int indexOfLeast(double[] costs) {
      double least = Arrays.stream(costs).min().orElseThrow();
      return IntStream.range(0, costs.length)
          .filter(n -> costs[n] == least)
          .findFirst()
          .orElseThrow();
    }
  }
}
