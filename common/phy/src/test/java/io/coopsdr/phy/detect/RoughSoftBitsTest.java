package io.coopsdr.phy.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexField;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The linear shortcut, against the exact search and against Hipparchus's inverse. */
class RoughSoftBitsTest {
  private static final int BLOCKS = 48;

  /** The last vector's worth of blocks is weak. */
  private static final int STRONG = 32;

  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"QPSK,4,true", "QPSK,4,false", "QPSK,6,true", "BPSK,8,true", "BPSK,8,false"})
  void strongBlocksGetTheMmseEstimateAndWeakOnesTheSearch(
      Constellation constellation, int size, boolean vector) {
    Precoder precoder = Precoder.vandermonde(size, constellation);
    CodeBookSearch search = new CodeBookSearch(precoder, BLOCKS, vector && Simd.ENABLED);
    double[][] expected = new double[BLOCKS][];
    Arrays.setAll(
        expected, block -> observe(precoder, search.evidence(), block, block < STRONG ? 10 : 1));
    float[] exact = search.softBits(BLOCKS).clone();
    float[] rough = search.roughSoftBits(BLOCKS);
    for (int block = 0; block < BLOCKS; block++) {
      for (int bit = 0; bit < precoder.bits(); bit++) {
        int at = search.softBitOffset(bit) + block;
        if (block < STRONG) {
          assertThat((double) rough[at]).isCloseTo(expected[block][bit], withinPercentage(0.1));
          assertThat(rough[at] > 0).isEqualTo(exact[at] > 0);
        } else {
          assertThat(rough[at]).isEqualTo(exact[at]);
        }
      }
    }
  }

  @Test
  void thereIsNoShortcutForWeakSilentOrOtherwiseCoupledBlocks() {
    Precoder precoder = Precoder.vandermonde(4, Constellation.QPSK);
    CodeBookSearch search = new CodeBookSearch(precoder, BLOCKS);
    for (double amplitude : new double[] {0, 1, 10}) {
      search.evidence().clear();
      for (int block = 0; block < BLOCKS; block++) {
        observe(precoder, search.evidence(), block, amplitude);
      }
      if (amplitude == 10) {
        search.evidence().addGram(0, 1, 2, 0.1, 0);
      }
      assertThat(search.roughSoftBits(BLOCKS)).as("amplitude %s", amplitude).isNull();
    }
  }

  /** Sends a random word through 2×2 channels, and returns the MMSE estimate's soft bits. */
  private double[] observe(Precoder precoder, BlockEvidence evidence, int block, double amplitude) {
    int size = precoder.size(), perSymbol = precoder.constellation().bitsPerSymbol();
    double[] re = new double[size], im = new double[size];
    precoder.encode(random.ints(size, 0, 1 << perSymbol).toArray(), 0, re, im);
    FieldMatrix<Complex> h =
        matrix(
            size,
            size,
            (row, k) ->
                row / 2 == k / 2
                    ? noise().multiply(0.15).add(row.equals(k) ? 1 : 0).multiply(amplitude)
                    : Complex.ZERO);
    FieldMatrix<Complex> y =
        h.multiply(matrix(size, 1, (k, one) -> new Complex(re[k], im[k])))
            .add(matrix(size, 1, (k, one) -> noise()));
    FieldMatrix<Complex> gram = adjoint(h).multiply(h), matched = adjoint(h).multiply(y);
    for (int k = 0; k < size; k++) {
      evidence.addMatched(
          block, k, matched.getEntry(k, 0).getReal(), matched.getEntry(k, 0).getImaginary());
      for (int j = k & -2; j <= k; j++) {
        evidence.addGram(
            block, j, k, gram.getEntry(j, k).getReal(), gram.getEntry(j, k).getImaginary());
      }
      gram.addToEntry(k, k, Complex.ONE);
    }
    FieldMatrix<Complex> errors = new FieldLUDecomposition<>(gram).getSolver().getInverse();
    FieldMatrix<Complex> rotation =
        matrix(size, size, (k, i) -> new Complex(precoder.re(k, i), precoder.im(k, i)));
    FieldMatrix<Complex> symbols = adjoint(rotation).multiply(errors).multiply(matched);
    double gain = 4 * precoder.constellation().halfStep() * size / errors.getTrace().getReal();
    double[] llrs = new double[precoder.bits()];
    for (int bit = 0; bit < llrs.length; bit++) {
      Complex symbol = symbols.getEntry(bit / perSymbol, 0);
      llrs[bit] = gain * (bit % perSymbol == 0 ? symbol.getReal() : symbol.getImaginary());
    }
    return llrs;
  }

  private Complex noise() {
    return new Complex(random.nextGaussian(), random.nextGaussian()).multiply(Math.sqrt(0.5));
  }

  private static FieldMatrix<Complex> adjoint(FieldMatrix<Complex> m) {
    return m.transpose().map(Complex::conjugate);
  }

  private static FieldMatrix<Complex> matrix(
      int rows, int columns, BiFunction<Integer, Integer, Complex> entries) {
    FieldMatrix<Complex> m =
        MatrixUtils.createFieldMatrix(ComplexField.getInstance(), rows, columns);
    for (int n = 0; n < rows * columns; n++) {
      m.setEntry(n / columns, n % columns, entries.apply(n / columns, n % columns));
    }
    return m;
  }
}
