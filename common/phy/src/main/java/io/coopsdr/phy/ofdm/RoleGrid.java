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
  /**
   * A cell with its indices worked out.
   *
   * @param inGrid where its values for all words start in a grid
   * @param inRun where they start in the run of their position
   */
  record Place(
      int bin, int site, int position, boolean conjugated, float sign, int inGrid, int inRun) {}

  private final Precoder precoder;
  private final Place[] places;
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
    places = cells.stream().map(this::place).toArray(Place[]::new);
  }

  private Place place(Cell cell) {
    int bin = Segment.bin(cell.tone());
    return new Place(
        bin,
        cell.site(),
        cell.position(),
        cell.conjugated(),
        (float) cell.sign(),
        bin * Segment.SYMBOLS + cell.symbol() * words,
        cell.block() * words);
  }

  Place[] places() {
    return places;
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
    for (Place cell : places) {
      int from = cell.position() * run + cell.inRun();
      float gain = scale * cell.sign();
      if (cell.conjugated()) {
        Segment.addScaled(swapped, from, 0, -gain, grid, cell.inGrid(), words);
      } else {
        Segment.addScaled(precoded, from, gain, 0, grid, cell.inGrid(), words);
      }
    }
  }
}
