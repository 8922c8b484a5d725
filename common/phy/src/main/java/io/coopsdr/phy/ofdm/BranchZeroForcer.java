package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.detect.ComplexMatrix;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** {@link ZeroForcer} on a branch in which every tone has one relay and a word has one symbol. */
final class BranchZeroForcer {
  /** The least loading, which keeps the filter within reach of single precision. */
  private static final double MIN_LOADING = 1e-4;

  private static final double MAX_LOADING = 1e4;

  /** A pair of cells, and its entry in the zero forcer's precision. */
  private record Term(CellPair pair, int row, int column) {}

  private final List<LinkView> links;
  private final List<Crosstalk> crosstalk;

  /** The first column of each link in the ICI matrix, and then the number of columns. */
  private final int[] firstColumn;

  private final ComplexMatrix gram;
  private final double[] loading;
  private final ZeroForcer zeroForcer;
  private final List<Term> terms = new ArrayList<>();

  /** {@code crosstalk} lists every victim's sources in turn, in the order of {@code links}. */
  BranchZeroForcer(List<LinkView> links, List<Crosstalk> crosstalk, int blocks) {
    this.links = links;
    this.crosstalk = crosstalk;
    firstColumn = new int[links.size() + 1];
    List<Cell> cells = new ArrayList<>();
    List<Integer> linkOf = new ArrayList<>();
    for (int link = 0; link < links.size(); link++) {
      for (Cell cell : links.get(link).role.cells()) {
        cells.add(cell);
        linkOf.add(link);
      }
      firstColumn[link + 1] = cells.size();
    }
    int[][] columns = new int[blocks][];
    Arrays.setAll(
        columns,
        block ->
            IntStream.range(0, cells.size()).filter(c -> cells.get(c).block() == block).toArray());
    for (int[] block : columns) {
      for (int row : block) {
        for (int k = 0; k < block.length; k++) {
          Crosstalk path = crosstalk.get(linkOf.get(row) * links.size() + linkOf.get(block[k]));
          CellPair pair = new CellPair(path, cells.get(row), cells.get(block[k]));
          if (pair.upper) {
            terms.add(new Term(pair, row, k));
          }
        }
      }
    }
    gram = new ComplexMatrix(cells.size(), cells.size());
    loading = new double[cells.size()];
    zeroForcer = new ZeroForcer(columns);
  }

  /** Factors the ICI matrix, once a frame, for the powers of the segment now loaded. */
  void factor(double noisePower) {
    for (int n = 0; n < crosstalk.size(); n++) {
      Crosstalk path = crosstalk.get(n);
      int top = firstColumn[n / links.size()];
      int left = firstColumn[n % links.size()];
      int[] rows = path.victim.role.bins();
      int[] columns = path.source.role.bins();
      double ratio = noisePower / path.victim.tonePower();
      for (int r = 0; r < rows.length; r++) {
        loading[top + r] = Math.max(MIN_LOADING, Math.min(MAX_LOADING, ratio));
        for (int c = 0; c < columns.length; c++) {
          gram.set(
              top + r,
              left + c,
              path.ici.re(rows[r], columns[c]),
              path.ici.im(rows[r], columns[c]));
        }
      }
    }
    zeroForcer.factor(gram, loading);
    ComplexMatrix filter = zeroForcer.filter();
    for (int n = 0; n < crosstalk.size(); n++) {
      GridFilter part = crosstalk.get(n).zeroForcing;
      int top = firstColumn[n / links.size()];
      int left = firstColumn[n % links.size()];
      for (int r = top; r < firstColumn[n / links.size() + 1]; r++) {
        for (int c = left; c < firstColumn[n % links.size() + 1]; c++) {
          part.set(r - top, c - left, filter.re(r, c), filter.im(r, c));
        }
      }
    }
  }

  /** Fills every link's cleaned tones, and adds the whitened Gram matrices to the evidence. */
  void apply(double noisePower, BlockEvidence evidence) {
    for (int n = 0; n < links.size(); n++) {
      links.get(n).cleaned.clear(0, Segment.GRID);
    }
    for (int n = 0; n < crosstalk.size(); n++) {
      Crosstalk path = crosstalk.get(n);
      path.zeroForcing.addTo(path.source.tones, path.phases, path.victim.cleaned);
    }
    ComplexMatrix precision = zeroForcer.precision();
    for (int n = 0; n < terms.size(); n++) {
      Term term = terms.get(n);
      double re = precision.re(term.row(), term.column()) / noisePower;
      double im = precision.im(term.row(), term.column()) / noisePower;
      term.pair().addTo(evidence, (float) re, (float) im);
    }
  }
}
