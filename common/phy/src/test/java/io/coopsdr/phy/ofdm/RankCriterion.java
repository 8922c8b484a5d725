package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RRQRDecomposition;

/** The diversity order of an OFDM code, from the definitions. */
public final class RankCriterion {
  private RankCriterion() {}

  /** Entry [filter, sender] of F·Ω·Fᴴ, summed sample by sample. */
  public static Complex ici(int subcarriers, double cfo, int filter, int sender) {
    Complex sum = Complex.ZERO;
    for (int n = 0; n < subcarriers; n++) {
      double phase = 2 * Math.PI * (sender + cfo - filter) * n / subcarriers;
      sum = sum.add(ComplexUtils.polar2Complex(1.0 / subcarriers, phase));
    }
    return sum;
  }

  /**
   * The diversity order by the rank criterion: the least rank, over every pair of BPSK code words,
   * of the matrix that takes the path amplitudes to the difference of the received signals.
   *
   * @param fadesAnew whether each OFDM symbol has its own path amplitudes
   */
  public static int diversity(
      Precoder precoder,
      ToneMap map,
      int subcarriers,
      int[] rays,
      double[] cfo,
      boolean fadesAnew) {
    int[] tones =
        map.cells().stream().mapToInt(Cell::tone).distinct().toArray(); // all that is heard here
    int rows = map.symbols() * tones.length;
    int paths = cfo.length * rays.length;
    int columns = paths * (fadesAnew ? map.symbols() : 1);
    int symbols = map.blocks() * precoder.size();
    // In real form, [Re −Im; Im Re], which doubles the rank. One matrix for each data symbol.
    double[][][] basis = new double[symbols][2 * rows][2 * columns];
    for (Cell cell : map.cells()) {
      for (int t = 0; t < tones.length; t++) {
        Complex leak = ici(subcarriers, cfo[cell.role()], tones[t], cell.tone());
        for (int ray = 0; ray < rays.length; ray++) {
          double phase = -2 * Math.PI * cell.tone() * rays[ray] / subcarriers;
          Complex gain = ComplexUtils.polar2Complex(1, phase).multiply(leak).multiply(cell.sign());
          int row = cell.symbol() * tones.length + t;
          int column = (fadesAnew ? cell.symbol() * paths : 0) + cell.role() * rays.length + ray;
          for (int i = 0; i < precoder.size(); i++) {
            Complex x =
                new Complex(precoder.re(cell.position(), i), precoder.im(cell.position(), i));
            Complex entry = gain.multiply(cell.conjugated() ? x.conjugate() : x);
            double[][] matrix = basis[cell.block() * precoder.size() + i];
            matrix[row][column] += entry.getReal();
            matrix[row + rows][column + columns] += entry.getReal();
            matrix[row + rows][column] += entry.getImaginary();
            matrix[row][column + columns] -= entry.getImaginary();
          }
        }
      }
    }
    int least = columns;
    // In balanced ternary the positive numbers are all the differences, up to their sign.
    for (int difference = 1; difference < Math.pow(3, symbols) / 2; difference++) {
      double[][] sum = new double[2 * rows][2 * columns];
      for (int i = 0, rest = difference; rest > 0; i++, rest = (rest + 1) / 3) {
        int digit = (rest + 1) % 3 - 1;
        for (int r = 0; r < sum.length; r++) {
          for (int c = 0; c < sum[r].length; c++) {
            sum[r][c] += digit * basis[i][r][c];
          }
        }
      }
      least = Math.min(least, rank(sum) / 2);
    }
    return least;
  }

  private static int rank(double[][] matrix) {
    var r = new RRQRDecomposition(MatrixUtils.createRealMatrix(matrix)).getR();
    int rank = 0;
    for (int n = 0; n < Math.min(matrix.length, matrix[0].length); n++) {
      rank += Math.abs(r.getEntry(n, n)) > 1e-9 ? 1 : 0;
    }
    return rank;
  }
}
