package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.WifiRate.SERVICE_BITS;

import io.coopsdr.phy.Workers;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Scrambler;
import io.coopsdr.phy.fec.Viterbi;
import java.util.Arrays;
import java.util.Optional;

/** Decodes the data of a frame whose samples are all in the history. */
final class FrameDecoder {
  private static final int SEED_BITS = 7;
  private static final double MAX_SNR = 1e10;

  /** The most times that a failed code word is used to estimate the channel again. */
  private static final int MAX_REFINEMENTS = 2;

  private final HeaderReader headers;
  private final Workers workers;
  private final Demodulator demodulator;
  private final TrackingDemodulator tracking;
  private final Viterbi viterbi = new Viterbi();
  private final float[] llrs = new float[2 * WifiRate.MAX_DATA_BITS];
  private final byte[] bits = new byte[WifiRate.MAX_DATA_BITS];
  private final byte[] coded = new byte[2 * WifiRate.MAX_DATA_BITS];
  private boolean keepConstellation;
  private boolean keepSoftBits;
  private boolean skipDecoding;

  /** What a demodulator found besides the soft bits. */
  private record Measures(
      double carrierSnr, double residualCfo, double delaySamples, IqBuffer constellation) {}

  FrameDecoder(SymbolReader reader, HeaderReader headers, Workers workers) {
    this.workers = workers;
    this.headers = headers;
    tracking = new TrackingDemodulator(reader);
    demodulator = new Demodulator(reader);
  }

  void keepConstellation(boolean keep) {
    keepConstellation = keep;
  }

  void skipDecoding(boolean skip) {
    skipDecoding = skip;
  }

  void keepLike(FrameDecoder other) {
    keepConstellation = other.keepConstellation;
    keepSoftBits = other.keepSoftBits;
    skipDecoding = other.skipDecoding;
  }

  void keepSoftBits(boolean keep) {
    keepSoftBits = keep;
  }

  /**
   * Decodes with the training's channel and, if the FCS fails, again with a channel that follows
   * the data. Empty for a high-throughput frame.
   *
   * @param end symbols that lie mostly beyond this index are taken as lost
   */
  Optional<WifiFrame> decodeData(Training training, SignalField signal, long end) {
    long present = (end - training.window(0) - Carriers.SIZE / 2) / Carriers.SYMBOL_SAMPLES;
    int symbols = (int) Math.max(0, Math.min(present, signal.symbolCount()));
    WifiFrame first = decodeSteady(training, signal, symbols);
    if (first.fcsOk() || skipDecoding) {
      return Optional.of(first);
    }
    boolean highThroughput = signal.rate() == SignalField.RATE && demodulator.isHighThroughput();
    Optional<WifiFrame> second =
        symbols == signal.symbolCount()
                && (!highThroughput || demodulator.secondPilotsTurned())
                && workers.mayRetry()
            ? decodeTracking(headers.soundest(training), signal)
            : Optional.empty();
    return highThroughput ? second.filter(WifiFrame::fcsOk) : Optional.of(second.orElse(first));
  }

  private WifiFrame decodeSteady(Training training, SignalField signal, int symbols) {
    byte[] psdu = new byte[signal.psduBytes()];
    demodulator.demodulateData(training, signal.rate(), symbols, llrs);
    int stride = 2 * signal.rate().dataBitsPerSymbol();
    Arrays.fill(llrs, symbols * stride, signal.symbolCount() * stride, 0);
    boolean fcsOk = !skipDecoding && decodeBits(signal.rate(), psdu);
    PilotTracker pilots = demodulator.pilots();
    Measures measures =
        new Measures(
            training.channel().meanPower() / pilots.noise(training),
            pilots.residualCfo(),
            pilots.delaySamples(),
            keepConstellation ? demodulator.constellation() : new IqBuffer(0));
    return frame(training, signal, psdu, fcsOk, measures);
  }

  /** Empty if the frame was given up part way. */
  private Optional<WifiFrame> decodeTracking(Training training, SignalField signal) {
    if (!tracking.demodulateData(training, signal, llrs)) {
      return Optional.empty();
    }
    byte[] psdu = new byte[signal.psduBytes()];
    boolean fcsOk = decodeBits(signal.rate(), psdu);
    for (int round = 0; round < MAX_REFINEMENTS && !fcsOk; round++) {
      int before = Arrays.hashCode(psdu);
      encodeAgain(signal);
      tracking.refine(signal.rate(), coded, llrs);
      fcsOk = decodeBits(signal.rate(), psdu);
      if (Arrays.hashCode(psdu) == before) {
        break;
      }
    }
    Measures measures =
        new Measures(
            tracking.carrierSnr(),
            tracking.tracker().residualCfo(),
            tracking.tracker().delaySamples(),
            keepConstellation ? tracking.constellation() : new IqBuffer(0));
    return Optional.of(frame(training, signal, psdu, fcsOk, measures));
  }

  /** Decodes {@link #llrs} into the PSDU, and tells whether its FCS holds. */
  private boolean decodeBits(WifiRate rate, byte[] psdu) {
    viterbi.decode(rate.code(), llrs, 0, WifiRate.unpaddedBits(psdu.length), bits, 0);
    int state = descramble(psdu.length);
    Bits.pack(bits, SERVICE_BITS, psdu, 0, psdu.length);
    // Silence decodes as zeros with seed 0, and four zero bytes are a valid FCS.
    return state != 0 && MacFrame.fcsOk(psdu);
  }

  /** Its own inverse. Returns the scrambler's state after the seed's bits. */
  private int descramble(int psduBytes) {
    int state = Scrambler.stateAfter(bits, 0);
    Scrambler.apply(state, bits, SEED_BITS, SERVICE_BITS - SEED_BITS + 8 * psduBytes);
    return state;
  }

  /** Leaves the code word of the latest decoding in {@link #coded}, with the padding's. */
  private void encodeAgain(SignalField signal) {
    int unpadded = WifiRate.unpaddedBits(signal.psduBytes());
    int padded = signal.symbolCount() * signal.rate().dataBitsPerSymbol();
    descramble(signal.psduBytes());
    viterbi.decodeUnterminated(llrs, 2 * unpadded, padded - unpadded, bits, unpadded);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, padded, coded, 0);
  }

  private WifiFrame frame(
      Training training, SignalField signal, byte[] psdu, boolean fcsOk, Measures measures) {
    double snr = measures.carrierSnr() * Carriers.USED.length / Carriers.SIZE;
    double maxDrift = Demodulator.maxDriftSamples(signal.symbolCount());
    long drift = Math.round(Math.max(-maxDrift, Math.min(maxDrift, measures.delaySamples())));
    return new WifiFrame(
        training.startSample(),
        training.startSample() + signal.sampleCount() + drift,
        signal.rate(),
        psdu,
        fcsOk,
        10 * Math.log10(Math.min(snr, MAX_SNR)),
        training.tuning().cfo() + measures.residualCfo(),
        training.response(),
        measures.constellation(),
        keepSoftBits && !fcsOk ? softBits(psdu.length) : new float[0]);
  }

  /** The code is linear, so the code of the scrambling sequence says which LLRs to negate. */
  private float[] softBits(int psduBytes) {
    encodeScrambling(likeliestSeed(), SERVICE_BITS + 8 * psduBytes);
    float[] soft = new float[16 * psduBytes];
    for (int n = 0; n < soft.length; n++) {
      soft[n] = llrs[2 * SERVICE_BITS + n] * (1 - 2 * coded[2 * SERVICE_BITS + n]);
    }
    return soft;
  }

  /** SERVICE is all zeros, so its 32 LLRs tell the seed even where the decoder got it wrong. */
  private int likeliestSeed() {
    int best = 1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int seed = 1; seed < 1 << SEED_BITS; seed++) {
      encodeScrambling(seed, SERVICE_BITS);
      double score = 0;
      for (int n = 0; n < 2 * SERVICE_BITS; n++) {
        score += llrs[n] * coded[n];
      }
      if (score > bestScore) {
        bestScore = score;
        best = seed;
      }
    }
    return best;
  }

  private void encodeScrambling(int seed, int count) {
    Arrays.fill(bits, 0, count, (byte) 0);
    Scrambler.apply(seed, bits, 0, count);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, count, coded, 0);
  }
}
