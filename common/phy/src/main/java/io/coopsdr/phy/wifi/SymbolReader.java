package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.SYMBOL_SAMPLES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import java.util.List;

/** Takes DC and the carrier offset out of windows of the stream, and gives their spectra. */
final class SymbolReader {
  /** The symbols of a grid: carrier index c of its symbol s is at c * LANES + s. */
  static final int LANES = 32;

  private final List<SampleHistory> histories;
  private final Fft fft = new Fft(SIZE);
  private final IqBuffer span = new IqBuffer(LANES * SYMBOL_SAMPLES);
  private IqBuffer antennaGrid = new IqBuffer(0);

  /**
   * What is taken out of the samples.
   *
   * @param origin the index at which the derotation's phase is 0
   * @param cfo in cycles per sample
   * @param antenna whose samples, counted from 0
   */
  record Tuning(long origin, double cfo, float dcI, float dcQ, int antenna) {
    Tuning(long origin, double cfo, float dcI, float dcQ) {
      this(origin, cfo, dcI, dcQ, 0);
    }

    /** The derotation's phase at an index, in cycles. */
    double phase(long index) {
      return -cfo * (index - origin);
    }
  }

  SymbolReader(List<SampleHistory> histories) {
    this.histories = histories;
  }

  /** The spectrum of the 64 samples from {@code window}. */
  void read(Tuning tuning, long window, IqBuffer spectrum) {
    correct(tuning, window, spectrum, SIZE);
    fft.forward(spectrum, 1);
  }

  /**
   * The spectra of {@code count} consecutive symbols, as the training's channel describes them. The
   * other lanes hold nothing of use.
   */
  void readGrid(Training training, long window, int count, IqBuffer grid) {
    if (training.parts().isEmpty()) {
      readGrid(training.tuning(), window, count, grid);
      return;
    }
    antennaGrid = antennaGrid.atLeast(SIZE * LANES);
    grid.clear(0, SIZE * LANES);
    for (Training part : training.parts()) {
      readGrid(part.tuning(), window, count, antennaGrid);
      Combining.addGrid(antennaGrid, part.channel(), training.channel(), grid);
    }
  }

  private void readGrid(Tuning tuning, long window, int count, IqBuffer grid) {
    correct(tuning, window, span, (count - 1) * SYMBOL_SAMPLES + SIZE);
    Transpose.gather(span, 0, SYMBOL_SAMPLES, SIZE, LANES, grid, LANES);
    fft.forward(grid, LANES);
  }

  /** The spectrum that a DC of 1 leaves in the window at the tuning's origin. */
  void readDc(Tuning tuning, IqBuffer spectrum) {
    spectrum.clear(0, SIZE);
    Samples.addConstant(spectrum, 0, 1, 0, spectrum, 0, SIZE);
    Mixer.rotate(spectrum, 0, SIZE, 0.5 - tuning.cfo(), 0);
    fft.forward(spectrum, 1);
  }

  /** An extra half cycle per sample moves carrier 0 to the middle of the FFT's output. */
  private void correct(Tuning tuning, long window, IqBuffer out, int count) {
    SampleHistory history = histories.get(tuning.antenna());
    int offset = history.offset(window);
    Samples.addConstant(history.samples(), offset, -tuning.dcI(), -tuning.dcQ(), out, 0, count);
    Mixer.rotate(out, 0, count, 0.5 - tuning.cfo(), tuning.phase(window));
  }
}
