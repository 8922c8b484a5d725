package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.WifiRate.SERVICE_BITS;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Scrambler;
import io.coopsdr.phy.fec.Viterbi;
import java.util.Arrays;
import java.util.Optional;

/** Decodes the SIGNAL field and the data of a frame whose samples are all in the history. */
final class FrameDecoder {
  private static final int SEED_BITS = 7;
  private static final double MAX_SNR = 1e10;

  private final Demodulator demodulator;
  private final Viterbi viterbi = new Viterbi();
  private final float[] llrs = new float[2 * WifiRate.MAX_DATA_BITS];
  private final byte[] bits = new byte[WifiRate.MAX_DATA_BITS];
  private final byte[] coded = new byte[2 * WifiRate.MAX_DATA_BITS];
  private boolean keepConstellation;
  private boolean keepSoftBits;

  FrameDecoder(SymbolReader reader) {
    demodulator = new Demodulator(reader);
  }

  void keepConstellation(boolean keep) {
    keepConstellation = keep;
  }

  void keepSoftBits(boolean keep) {
    keepSoftBits = keep;
  }

  Optional<SignalField> decodeSignal(Training training) {
    demodulator.demodulateSignal(training, llrs);
    viterbi.decode(llrs, 0, SignalField.BITS, bits, 0);
    return SignalField.parse(bits);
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
    WifiFrame first = attempt(training, signal, symbols, false);
    if (first.fcsOk()) {
      return Optional.of(first);
    } else if (signal.rate() == SignalField.RATE && demodulator.isHighThroughput()) {
      return Optional.empty();
    }
    WifiFrame second = attempt(training, signal, symbols, true);
    return Optional.of(second.fcsOk() ? second : first);
  }

  private WifiFrame attempt(Training training, SignalField signal, int symbols, boolean adaptive) {
    byte[] psdu = new byte[signal.psduBytes()];
    demodulator.demodulateData(training, signal.rate(), symbols, adaptive, llrs);
    int stride = 2 * signal.rate().dataBitsPerSymbol();
    Arrays.fill(llrs, symbols * stride, signal.symbolCount() * stride, 0);
    viterbi.decode(llrs, 0, WifiRate.unpaddedBits(psdu.length), bits, 0);
    int state = Scrambler.stateAfter(bits, 0);
    Scrambler.apply(state, bits, SEED_BITS, SERVICE_BITS - SEED_BITS + 8 * psdu.length);
    Bits.pack(bits, SERVICE_BITS, psdu, 0, psdu.length);
    // Silence decodes as zeros with seed 0, and four zero bytes are a valid FCS.
    boolean fcsOk = state != 0 && MacFrame.fcsOk(psdu);

    PilotTracker pilots = demodulator.pilots();
    double power = training.channel().meanPower() * Carriers.USED.length / Carriers.SIZE;
    double maxDrift = Demodulator.maxDriftSamples(symbols);
    long drift = Math.round(Math.max(-maxDrift, Math.min(maxDrift, pilots.delaySamples())));
    return new WifiFrame(
        training.startSample(),
        training.startSample() + signal.sampleCount() + drift,
        signal.rate(),
        psdu,
        fcsOk,
        10 * Math.log10(Math.min(power / pilots.noise(training), MAX_SNR)),
        training.tuning().cfo() + pilots.residualCfo(),
        training.response(),
        keepConstellation ? demodulator.constellation() : new IqBuffer(0),
        keepSoftBits && !fcsOk && !adaptive ? softBits(psdu.length) : new float[0]);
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
