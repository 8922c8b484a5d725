package io.coopsdr.phy.stfbc;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.BlockDetector;
import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.ofdm.LabelErrors;
import io.coopsdr.phy.ofdm.RayChannel;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * The paper's link, equation (4), with exact joint detection. A frame is one block, or all the
 * blocks of K OFDM symbols, over one draw of the channel. Frames are detected in batches.
 */
final class StfbcModel implements LinkModel {
  static final List<Option> OPTIONS =
      List.of(
          new Option(
              "spacing",
              "auto",
              "Tones between a block's pairs: even, auto (best for the rays) or blind (no profile)."),
          RayChannel.option("0,1"),
          new Option("receivers", "1", "Receive antennas, 1 or 2; the SNR is that of each."),
          new Option("modulation", "bpsk", "bpsk, qpsk or 16qam."),
          new Option("subcarriers", "128", "OFDM size N, up to 2048."),
          new Option("symbols", "2", "K, the OFDM symbols that a block spans."),
          new Option("pairs", "2", "L, a block's Alamouti pairs in each symbol."),
          new Option(
              "time-correlation",
              "0",
              "Of the fading from symbol to symbol: 0 draws it anew, 1 is a static channel."),
          new Option(
              "prefix", "20", "The longest delay, in samples, that blind spacing allows for."),
          Option.flag(
              "all-blocks", "Fill every tone, the remainder group too, not just one block."));

  private static final int RELAYS = 2;
  private static final int BATCH_BLOCKS = 80;

  private final RayChannel channel;
  private final int receivers;
  private final double correlation;

  /** Of the tones; the others are empty and leave their power to these. */
  private final double usedShare;

  private final ToneMap map;
  private final Precoder precoder;
  private final BlockDetector detector;
  private final List<String> notes = new ArrayList<>();
  private final GaussianNoise gaussian = new GaussianNoise(0);
  private final int batchFrames;
  private final int frameSymbols;

  /** Path amplitudes by OFDM symbol, antenna, relay and ray. */
  private final IqBuffer rays;

  private final IqBuffer noise;
  private final IqBuffer gains = new IqBuffer(RELAYS);
  private final int[] sent;
  private final int[] decided;
  private final double[] codeRe;
  private final double[] codeIm;

  StfbcModel(Options options) {
    int subcarriers = options.integer("subcarriers", 2, 2048);
    int pairs = options.integer("pairs", 1, BlockDetector.MAX_BITS / 2);
    int symbols = options.integer("symbols", 1, BlockDetector.MAX_BITS / 2);
    Constellation constellation = options.constant("modulation", BlockDetector.constellations());
    int bits = 2 * symbols * pairs * constellation.bitsPerSymbol();
    BlockDetector.requireSearchable(bits, "lower symbols, pairs or the modulation");
    channel = new RayChannel(RayChannel.delays(options), subcarriers);
    receivers = options.integer("receivers", 1, 2);
    correlation = options.number("time-correlation", 0, 1);
    options.idleIf(symbols == 1, "time-correlation", "symbols is 1");
    StfbcLayout layout = new StfbcLayout(symbols, pairs, spacing(options, subcarriers, pairs));
    String spacing = String.valueOf(layout.spacing());
    if (!spacing.equals(options.text("spacing"))) {
      notes.add("The spacing is " + spacing + ".");
    }
    notes.addAll(BlockDetector.notes(bits));
    map =
        options.flag("all-blocks") ? layout.allBlocks(subcarriers) : layout.firstBlock(subcarriers);
    precoder = Precoder.vandermonde(layout.blockSize(), constellation);
    batchFrames = Math.max(1, BATCH_BLOCKS / map.blocks());
    frameSymbols = map.blocks() * precoder.size();
    detector = BlockDetector.of(precoder, batchFrames * map.blocks());
    rays = new IqBuffer(symbols * receivers * RELAYS * channel.rays());
    noise = new IqBuffer(receivers * frameSymbols);
    sent = new int[batchFrames * frameSymbols];
    decided = new int[sent.length];
    codeRe = new double[sent.length];
    codeIm = new double[sent.length];
    usedShare = options.flag("all-blocks") ? 2.0 * pairs * map.blocks() / subcarriers : 1;
  }

  private static int spacing(Options options, int subcarriers, int pairs) {
    int prefix = options.integer("prefix", 1, 512);
    String text = options.text("spacing").toLowerCase(Locale.ROOT);
    options.idleIf(pairs == 1, "spacing", "pairs is 1");
    options.idleIf(pairs == 1, "prefix", "pairs is 1");
    options.idleIf(!text.equals("blind"), "prefix", "spacing is " + text);
    if (text.equals("auto")) {
      return Spacing.forProfile(RayChannel.delays(options), subcarriers, pairs);
    }
    if (text.equals("blind")) {
      return Spacing.blind(prefix, subcarriers, pairs);
    }
    if (!text.matches("\\d+")) {
      throw new BadInputException(
          "spacing is '" + text + "' but must be auto, blind or an even number");
    }
    return options.integer("spacing", 2, subcarriers);
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    SplittableRandom random = new SplittableRandom(seed);
    gaussian.reseed(seed);
    double rayPower = Math.pow(10, snrDb / 10) / (usedShare * RELAYS * channel.rays());
    int bitsPerSymbol = precoder.constellation().bitsPerSymbol();
    for (int done = 0; done < frames; done += batchFrames) {
      int batch = Math.min(batchFrames, frames - done);
      for (int first = 0; first < batch * frameSymbols; first += precoder.size()) {
        long word = random.nextLong();
        for (int i = 0; i < precoder.size(); i++, word >>>= bitsPerSymbol) {
          sent[first + i] = (int) word & ((1 << bitsPerSymbol) - 1);
        }
        precoder.encode(sent, first, codeRe, codeIm);
      }
      detector.evidence().clear();
      for (int frame = 0; frame < batch; frame++) {
        drawChannel(rayPower);
        receive(frame * map.blocks());
      }
      detector.decide(batch * map.blocks(), decided);
      for (int frame = 0; frame < batch; frame++) {
        LabelErrors.addFrame(
            sent, decided, frame * frameSymbols, frameSymbols, bitsPerSymbol, counts);
      }
    }
  }

  /** α(k) = ρ·α(k − 1) + √(1 − ρ²)·w. */
  private void drawChannel(double rayPower) {
    gaussian.fill(rays, 0, rays.length(), rayPower);
    gaussian.fill(noise, 0, noise.length(), 1);
    int perSymbol = rays.length() / map.symbols();
    for (int at = perSymbol; correlation > 0 && at < rays.length(); at += perSymbol) {
      Samples.scale(rays, at, perSymbol, (float) Math.sqrt(1 - correlation * correlation));
      Samples.addScaled(rays, at - perSymbol, (float) correlation, 0, rays, at, perSymbol);
    }
  }

  private void receive(int firstBlock) {
    List<Cell> cells = map.cells();
    int sample = 0;
    for (int c = 0; c < cells.size(); c += RELAYS) {
      for (int antenna = 0; antenna < receivers; antenna++) {
        observe(cells.get(c), cells.get(c + 1), firstBlock, antenna, sample++);
      }
    }
  }

  /**
   * One tone at one antenna. Conjugating a tone that carries conjugates makes it linear in x, so it
   * is one row of y = Hx. The two tones of a pair fade differently, and H's columns stay coupled.
   */
  private void observe(Cell a, Cell b, int firstBlock, int antenna, int sample) {
    int link = (a.symbol() * receivers + antenna) * RELAYS * channel.rays();
    channel.response(rays, link, a.tone(), gains, 0);
    channel.response(rays, link + channel.rays(), a.tone(), gains, 1);
    int flip = a.conjugated() ? -1 : 1;
    double aRe = a.sign() * gains.i()[0];
    double aIm = flip * a.sign() * gains.q()[0];
    double bRe = b.sign() * gains.i()[1];
    double bIm = flip * b.sign() * gains.q()[1];
    int block = firstBlock + a.block();
    int j = block * precoder.size() + a.position();
    int k = block * precoder.size() + b.position();
    double yRe = aRe * codeRe[j] - aIm * codeIm[j] + bRe * codeRe[k] - bIm * codeIm[k];
    double yIm = aRe * codeIm[j] + aIm * codeRe[j] + bRe * codeIm[k] + bIm * codeRe[k];
    yRe += noise.i()[sample];
    yIm += flip * noise.q()[sample];
    BlockEvidence evidence = detector.evidence();
    evidence.addMatched(block, a.position(), aRe * yRe + aIm * yIm, aRe * yIm - aIm * yRe);
    evidence.addMatched(block, b.position(), bRe * yRe + bIm * yIm, bRe * yIm - bIm * yRe);
    evidence.addGram(block, a.position(), a.position(), aRe * aRe + aIm * aIm, 0);
    evidence.addGram(block, b.position(), b.position(), bRe * bRe + bIm * bIm, 0);
    evidence.addGram(
        block, a.position(), b.position(), aRe * bRe + aIm * bIm, aRe * bIm - aIm * bRe);
  }

  @Override
  public int framesPerChunk() {
    // Rough nanoseconds a block, which the search outgrows.
    double cost = precoder.size() * 15 * (receivers + Math.pow(2, precoder.bits() / 2.0 - 2));
    return (int) Math.max(1, 20e6 / (cost * map.blocks()));
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
