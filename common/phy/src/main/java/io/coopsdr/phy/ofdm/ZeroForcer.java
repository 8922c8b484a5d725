package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.ComplexMatrix;
import java.util.Arrays;

/**
 * The first stage of ZF-ML: it frees each block's tones of all other blocks, and whitens the noise
 * that this colours. For z = Uu plus unit noise, C = (UᴴU + Λ)⁻¹ and T = C[block, block],
 *
 * <pre>−ln p(z | u_block) = u_blockᴴ (T⁻¹ − Λ) u_block − 2 Re(u_blockᴴ T⁻¹ C[block, :] Uᴴz).</pre>
 *
 * As the diagonal loading Λ goes to zero this is zero forcing and T is the paper's covariance. With
 * Λ at the noise-to-signal ratio, tones that collide fade out of their blocks instead of blowing
 * up.
 */
public final class ZeroForcer {
  private final int[][] blocks;
  private final ComplexMatrix inverse;
  private final ComplexMatrix filter;
  private final ComplexMatrix precision;

  /** Scratch space by the size of a block. */
  private final ComplexMatrix[] covariances;

  /** {@code blocks} lists the columns of U in each block. */
  public ZeroForcer(int[][] blocks) {
    this.blocks = blocks.clone();
    int blockSize = Arrays.stream(blocks).mapToInt(block -> block.length).max().orElse(0);
    int columns = Arrays.stream(blocks).mapToInt(block -> block.length).sum();
    inverse = new ComplexMatrix(columns, columns);
    filter = new ComplexMatrix(columns, columns);
    precision = new ComplexMatrix(columns, blockSize);
    covariances = new ComplexMatrix[blockSize + 1];
    Arrays.setAll(covariances, size -> new ComplexMatrix(size, size));
  }

  /** Works out the filter and precision from UᴴU and Λ, which must be above zero. */
  public void factor(ComplexMatrix gram, double[] loading) {
    inverse.copyFrom(gram);
    for (int c = 0; c < inverse.rows(); c++) {
      inverse.add(c, c, loading[c], 0);
    }
    inverse.invertPositiveDefinite();
    filter.clear();
    for (int[] block : blocks) {
      ComplexMatrix covariance = covariances[block.length];
      for (int j = 0; j < block.length; j++) {
        for (int k = 0; k < block.length; k++) {
          covariance.set(j, k, inverse.re(block[j], block[k]), inverse.im(block[j], block[k]));
        }
      }
      covariance.invertPositiveDefinite();
      for (int j = 0; j < block.length; j++) {
        for (int k = 0; k < block.length; k++) {
          filter.addScaledRow(
              block[j], covariance.re(j, k), covariance.im(j, k), inverse, block[k]);
          precision.set(block[j], k, covariance.re(j, k), covariance.im(j, k));
        }
        precision.add(block[j], j, -loading[block[j]], 0);
      }
    }
  }

  /** Takes Uᴴz to every block's whitened matched filter. */
  public ComplexMatrix filter() {
    return filter;
  }

  /** T⁻¹ − Λ: entry [c, k] couples column c with the k-th column of its block. */
  public ComplexMatrix precision() {
    return precision;
  }
}
