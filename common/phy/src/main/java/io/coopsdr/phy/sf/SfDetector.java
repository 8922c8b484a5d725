package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.BlockDetector;
import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.detect.ComplexMatrix;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.Ici;
import io.coopsdr.phy.ofdm.ZeroForcer;
import io.coopsdr.phy.sf.SfSetup.Detector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The paper's five detectors for z = U·diag(h)·x plus unit noise, with U and h known. */
final class SfDetector {
  /** So little that this is plain zero forcing, yet equal columns leave the other blocks intact. */
  private static final double LOADING = 1e-9;

  private static final double SINGULAR_DISTANCE = 1e-6;

  private final SfSetup setup;
  private final IciMatrix ici;
  private final Precoder precoder;
  private final int size;
  private final int blocks;
  private final int cells;
  private final boolean orthogonal;
  private final BlockDetector separate;
  private final Map<Integer, BlockDetector> jointByBlocks = new HashMap<>();
  private final ZeroForcer zeroForcer;
  private final double[] loading;

  /** Uᴴz. */
  private final ComplexMatrix matched;

  private final double[] decidedRe;
  private final double[] decidedIm;
  private final int[] jointLabels;

  /** The cells of the blocks that are detected jointly. */
  private final int[] joint;

  private final boolean[] isJoint;
  private int jointCells;

  SfDetector(SfSetup setup, IciMatrix ici) {
    this.setup = setup;
    this.ici = ici;
    precoder = setup.precoder();
    size = precoder.size();
    blocks = setup.map().blocks();
    cells = blocks * size;
    orthogonal = setup.hasCommonCarrier();
    separate = BlockDetector.of(precoder, blocks);
    int[][] columns = new int[blocks][];
    Arrays.setAll(columns, b -> IntStream.range(b * size, (b + 1) * size).toArray());
    zeroForcer = new ZeroForcer(columns);
    loading = new double[cells];
    Arrays.fill(loading, LOADING);
    matched = new ComplexMatrix(1, cells);
    decidedRe = new double[cells];
    decidedIm = new double[cells];
    jointLabels = new int[cells];
    joint = new int[cells];
    isJoint = new boolean[blocks];
  }

  /** Returns the most bits searched at a time at the present offsets, or refuses them. */
  int requireWorkable() {
    Detector detector = setup.detector();
    boolean singular =
        IntStream.range(0, cells).anyMatch(c -> ici.hasNeighbour(c, SINGULAR_DISTANCE));
    if (singular && detector == Detector.ZF_ML) {
      throw new BadInputException(
          "these offsets put two relays' tones on one frequency, so the ICI matrix is singular and"
              + " zf-ml cannot invert it; use the detector zf-ml-zn, zf-ml-pic or ml");
    }
    if (singular && detector == Detector.ZF_ML_ZN) {
      throw new BadInputException(
          "the ICI matrix is singular at these offsets even with the unused tones; raise unused,"
              + " or use the detector zf-ml-pic or ml");
    }
    chooseJointBlocks();
    int bits = jointCells * precoder.constellation().bitsPerSymbol();
    if (bits > BlockDetector.MAX_BITS) {
      throw new BadInputException(
          "this detector would search %d bits jointly, over the limit of %d; use fewer subcarriers,"
                  .formatted(bits, BlockDetector.MAX_BITS)
              + " smaller offsets, or the detector zf-ml or zf-ml-zn");
    }
    return Math.max(bits, precoder.bits());
  }

  /** Must follow every change of the offsets. */
  void offsetsChanged() {
    chooseJointBlocks();
    if (!orthogonal && setup.detector() != Detector.DIRECT && jointCells < cells) {
      zeroForcer.factor(ici.gram(), loading);
    }
  }

  private void chooseJointBlocks() {
    jointCells = 0;
    for (int block = 0; block < blocks; block++) {
      boolean together = setup.detector() == Detector.ML && !orthogonal;
      if (setup.detector() == Detector.ZF_ML_PIC) {
        for (int c = block * size; c < (block + 1) * size; c++) {
          together |= ici.hasNeighbour(c, Ici.COLLISION_DISTANCE);
        }
      }
      isJoint[block] = together;
      for (int k = 0; together && k < size; k++) {
        joint[jointCells++] = block * size + k;
      }
    }
  }

  /** {@code received} is a row of tones; {@code gains} is a row with h for each cell. */
  void detect(ComplexMatrix received, ComplexMatrix gains, int[] labels) {
    separate.evidence().clear();
    if (setup.detector() == Detector.DIRECT) {
      ignoreIci(received, gains);
    } else {
      match(received);
      if (jointCells < cells) {
        zeroForce(gains);
      }
    }
    if (jointCells < cells) {
      separate.decide(blocks, labels);
    }
    if (jointCells > 0) {
      detectJointly(gains, labels);
    }
  }

  /** Keeps the diagonal of U, each relay's own turn and loss, and takes the rest for noise. */
  private void ignoreIci(ComplexMatrix received, ComplexMatrix gains) {
    ComplexMatrix u = ici.transposed();
    for (int c = 0; c < cells; c++) {
      int tone = setup.map().cells().get(c).tone();
      double re = u.re(c, tone);
      double im = u.im(c, tone);
      double zRe = received.re(0, tone);
      double zIm = received.im(0, tone);
      addMatched(separate.evidence(), c, size, gains, c, re * zRe + im * zIm, re * zIm - im * zRe);
      addGram(separate.evidence(), c / size, c % size, c % size, gains, c, c, re * re + im * im, 0);
    }
  }

  private void match(ComplexMatrix received) {
    ComplexMatrix u = ici.transposed();
    for (int c = 0; c < cells; c++) {
      double re = 0;
      double im = 0;
      for (int tone = 0; tone < u.columns(); tone++) {
        re += u.re(c, tone) * received.re(0, tone) + u.im(c, tone) * received.im(0, tone);
        im += u.re(c, tone) * received.im(0, tone) - u.im(c, tone) * received.re(0, tone);
      }
      matched.set(0, c, re, im);
    }
  }

  private void zeroForce(ComplexMatrix gains) {
    BlockEvidence evidence = separate.evidence();
    ComplexMatrix filter = zeroForcer.filter();
    ComplexMatrix precision = zeroForcer.precision();
    for (int c = 0; c < cells; c++) {
      int block = c / size;
      if (orthogonal) {
        addMatched(evidence, c, size, gains, c, matched.re(0, c), matched.im(0, c));
        addGram(evidence, block, c % size, c % size, gains, c, c, 1, 0);
      } else if (!isJoint[block]) {
        double re = 0;
        double im = 0;
        for (int d = 0; d < cells; d++) {
          re += filter.re(c, d) * matched.re(0, d) - filter.im(c, d) * matched.im(0, d);
          im += filter.re(c, d) * matched.im(0, d) + filter.im(c, d) * matched.re(0, d);
        }
        addMatched(evidence, c, size, gains, c, re, im);
        for (int k = c % size; k < size; k++) {
          int d = block * size + k;
          addGram(
              evidence, block, c % size, k, gains, c, d, precision.re(c, k), precision.im(c, k));
        }
      }
    }
  }

  /** Cancels the blocks already decided, and searches the rest as one. */
  private void detectJointly(ComplexMatrix gains, int[] labels) {
    ComplexMatrix gram = ici.gram();
    for (int block = 0; block < blocks; block++) {
      if (!isJoint[block]) {
        precoder.encode(labels, block * size, decidedRe, decidedIm);
        for (int d = block * size; d < (block + 1) * size; d++) {
          double re = gains.re(0, d) * decidedRe[d] - gains.im(0, d) * decidedIm[d];
          double im = gains.re(0, d) * decidedIm[d] + gains.im(0, d) * decidedRe[d];
          for (int n = 0; n < jointCells; n++) {
            int c = joint[n];
            double leakRe = gram.re(c, d) * re - gram.im(c, d) * im;
            double leakIm = gram.re(c, d) * im + gram.im(c, d) * re;
            matched.add(0, c, -leakRe, -leakIm);
          }
        }
      }
    }
    BlockDetector detector =
        jointByBlocks.computeIfAbsent(
            jointCells / size, count -> BlockDetector.of(precoder.repeated(count), 1));
    BlockEvidence evidence = detector.evidence();
    evidence.clear();
    for (int j = 0; j < jointCells; j++) {
      int c = joint[j];
      addMatched(evidence, j, jointCells, gains, c, matched.re(0, c), matched.im(0, c));
      for (int k = j; k < jointCells; k++) {
        int d = joint[k];
        addGram(evidence, 0, j, k, gains, c, d, gram.re(c, d), gram.im(c, d));
      }
    }
    detector.decide(1, jointLabels);
    for (int j = 0; j < jointCells; j++) {
      labels[joint[j]] = jointLabels[j];
    }
  }

  /** Adds conj(h[cell]) times a value at an index counted through blocks of {@code blockSize}. */
  private static void addMatched(
      BlockEvidence evidence,
      int index,
      int blockSize,
      ComplexMatrix h,
      int cell,
      double re,
      double im) {
    evidence.addMatched(
        index / blockSize,
        index % blockSize,
        h.re(0, cell) * re + h.im(0, cell) * im,
        h.re(0, cell) * im - h.im(0, cell) * re);
  }

  /** Adds conj(h[c]) · coupling · h[d]. */
  private static void addGram(
      BlockEvidence evidence,
      int block,
      int row,
      int column,
      ComplexMatrix h,
      int c,
      int d,
      double re,
      double im) {
    double productRe = h.re(0, c) * h.re(0, d) + h.im(0, c) * h.im(0, d);
    double productIm = h.re(0, c) * h.im(0, d) - h.im(0, c) * h.re(0, d);
    evidence.addGram(
        block, row, column, productRe * re - productIm * im, productRe * im + productIm * re);
  }
}
