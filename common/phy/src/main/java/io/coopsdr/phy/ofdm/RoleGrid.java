package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import java.util.List;

/**
 * One relay's column of the code, laid over a segment. A code word of K symbols is sent 16/K times
 * with new data: word w takes symbols w, w + 16/K, and so on.
 */
final class RoleGrid {
  private final Precoder precoder;
  private final List<Cell> cells;
  private final int[] bins;
  private final int[] sites = new int[Segment.FFT_SIZE];
  private final int[] positions;
  private final int words;
  private final int run;
  private final IqBuffer precoded;

  /** The same arrays with I and Q swapped, which reads as j times the conjugate. */
  private final IqBuffer swapped;

  RoleGrid(Precoder precoder, ToneMap map, int role) {
    this.precoder = precoder;
    cells = map.cells().stream().filter(cell -> cell.role() == role).toList();
    bins = cells.stream().mapToInt(cell -> Segment.bin(cell.tone())).distinct().toArray();
    positions = cells.stream().mapToInt(Cell::position).distinct().toArray();
    cells.forEach(cell -> sites[Segment.bin(cell.tone())] = cell.site());
    words = Segment.SYMBOLS / map.symbols();
    run = map.blocks() * words;
    precoded = new IqBuffer(precoder.size() * run);
    swapped = new IqBuffer(precoded.q(), precoded.i());
  }

  List<Cell> cells() {
    return cells;
  }

  /** The FFT bins that the relay uses. */
  int[] bins() {
    return bins;
  }

  /** The {@link Cell#site} of one of these bins. */
  int site(int bin) {
    return sites[bin];
  }

  /** Code words in a segment. */
  int words() {
    return words;
  }

  /** Where a cell's values for all words start in a grid. */
  int offset(Cell cell) {
    return Segment.bin(cell.tone()) * Segment.SYMBOLS + cell.symbol() * words;
  }

  /** The amplitude of a tone that gives unit power after an unscaled inverse FFT. */
  float amplitude() {
    return (float) (1 / Math.sqrt(bins.length));
  }

  /**
   * Writes the relay's tones times {@code scale} and zeros elsewhere. Symbol i of block b of word w
   * is read from {@code (i * blocks + b) * words + w}.
   */
  void encode(IqBuffer symbols, float scale, IqBuffer grid) {
    grid.clear(0, Segment.GRID);
    for (int position : positions) {
      precoded.clear(position * run, run);
      for (int i = 0; i < precoder.size(); i++) {
        float re = (float) precoder.re(position, i);
        float im = (float) precoder.im(position, i);
        Samples.addScaled(symbols, i * run, re, im, precoded, position * run, run);
      }
    }
    for (int n = 0; n < cells.size(); n++) {
      Cell cell = cells.get(n);
      int from = cell.position() * run + cell.block() * words;
      float gain = scale * cell.sign();
      if (cell.conjugated()) {
        Segment.addScaled(swapped, from, 0, -gain, grid, offset(cell), words);
      } else {
        Segment.addScaled(precoded, from, gain, 0, grid, offset(cell), words);
      }
    }
  }
}
