package io.coopsdr.phy.sf;

import io.coopsdr.phy.detect.BlockDetector;
import io.coopsdr.phy.detect.ComplexMatrix;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.ofdm.LabelErrors;
import io.coopsdr.phy.ofdm.RayChannel;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.sf.SfSetup.Detector;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The paper's link, equation (10). A frame is one OFDM symbol with its own fading and offsets. */
final class SfModel implements LinkModel {
  private final SfSetup setup;
  private final RayChannel channel;
  private final IciMatrix ici;
  private final SfDetector detector;
  private final List<String> notes = new ArrayList<>();
  private final GaussianNoise gaussian = new GaussianNoise(0);
  private final int cells;
  private final int searchBits;
  private final double[] cfo;
  private final IqBuffer rays;
  private final IqBuffer noise;
  private final IqBuffer response = new IqBuffer(1);
  private final int[] sent;
  private final int[] decided;
  private final double[] codeRe;
  private final double[] codeIm;
  private final ComplexMatrix gains;
  private final ComplexMatrix received;

  SfModel(Options options) {
    setup = SfSetup.of(options);
    channel = new RayChannel(RayChannel.delays(options), setup.subcarriers());
    cells = setup.map().cells().size();
    ici = new IciMatrix(setup.map(), setup.relays(), setup.subcarriers());
    detector = new SfDetector(setup, ici);
    cfo = setup.fixedCfo().stream().mapToDouble(Double::doubleValue).toArray();
    rays = new IqBuffer(setup.relays() * channel.rays());
    noise = new IqBuffer(setup.subcarriers());
    sent = new int[cells];
    decided = new int[cells];
    codeRe = new double[cells];
    codeIm = new double[cells];
    gains = new ComplexMatrix(1, cells);
    received = new ComplexMatrix(1, setup.subcarriers());
    searchBits = checkOffsets();
    notes.addAll(BlockDetector.notes(searchBits));
    if (setup.detector().needsPermutedCode()
        && !options.flag("permuted")
        && !options.flag("spread")) {
      notes.add("This detector is defined for the permuted code, so that code is used.");
    }
    if (cells < setup.subcarriers()) {
      notes.add(
          "%d of the %d subcarriers are empty; their share of the power goes to the others."
              .formatted(setup.subcarriers() - cells, setup.subcarriers()));
    }
  }

  /** Drawn offsets are singular with probability zero, but the widest spread must be searchable. */
  private int checkOffsets() {
    int bits = 0;
    if (setup.cfoMax() > 0) {
      // Steps of under a subcarrier, and off the whole numbers, meet every pattern of collisions.
      double widest = Math.min(2 * setup.cfoMax(), setup.subcarriers());
      int steps = setup.detector() == Detector.ZF_ML_PIC ? (int) widest : 0;
      for (int step = 0; step <= steps; step++) {
        double spread = Math.min(widest, step + 1);
        for (int relay = 0; relay < cfo.length; relay++) {
          cfo[relay] = (relay % 2 == 0 ? 1 : -1) * (spread / 2 - 1e-3 / (relay + Math.PI));
        }
        ici.setOffsets(cfo);
        bits = Math.max(bits, detector.requireWorkable());
      }
    } else {
      ici.setOffsets(cfo);
      bits = detector.requireWorkable();
      detector.offsetsChanged();
    }
    return bits;
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    SplittableRandom random = new SplittableRandom(seed);
    gaussian.reseed(seed);
    double tonePower = Math.pow(10, snrDb / 10) * setup.subcarriers() / cells;
    Precoder precoder = setup.precoder();
    int bitsPerSymbol = precoder.constellation().bitsPerSymbol();
    for (int frame = 0; frame < frames; frame++) {
      if (setup.cfoMax() > 0) {
        for (int relay = 0; relay < cfo.length; relay++) {
          cfo[relay] = random.nextDouble(-setup.cfoMax(), setup.cfoMax());
        }
        ici.setOffsets(cfo);
        detector.offsetsChanged();
      }
      for (int c = 0; c < cells; c++) {
        sent[c] = random.nextInt(1 << bitsPerSymbol);
      }
      for (int first = 0; first < cells; first += precoder.size()) {
        precoder.encode(sent, first, codeRe, codeIm);
      }
      transmit(tonePower);
      detector.detect(received, gains, decided);
      LabelErrors.addFrame(sent, decided, 0, cells, bitsPerSymbol, counts);
    }
  }

  private void transmit(double tonePower) {
    gaussian.fill(rays, 0, rays.length(), tonePower / channel.rays());
    gaussian.fill(noise, 0, noise.length(), 1);
    for (int tone = 0; tone < noise.length(); tone++) {
      received.set(0, tone, noise.i()[tone], noise.q()[tone]);
    }
    for (int c = 0; c < cells; c++) {
      Cell cell = setup.map().cells().get(c);
      channel.response(rays, cell.role() * channel.rays(), cell.tone(), response, 0);
      double re = response.i()[0];
      double im = response.q()[0];
      gains.set(0, c, re, im);
      received.addScaledRow(
          0, re * codeRe[c] - im * codeIm[c], re * codeIm[c] + im * codeRe[c], ici.transposed(), c);
    }
  }

  @Override
  public int framesPerChunk() {
    // Rough nanoseconds a frame: the matrix products, any inversion, and any sphere decoding.
    double cost = 2000 + 4.0 * cells * setup.subcarriers();
    if (setup.cfoMax() > 0) {
      cost += 0.4 * cells * cells * cells;
    }

    cost += cells * 20 * Math.pow(2, searchBits / 4.0);
    return (int) Math.max(1, 20e6 / cost);
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
