package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_1_2;
import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_2_3;
import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_3_4;
import static io.coopsdr.phy.fec.ConvolutionalCode.TAIL_BITS;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.fec.ConvolutionalCode;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The eight pairs of modulation and code rate, named by their bit rate at 20 MS/s. */
public enum WifiRate {
  MBPS_6(6, 0b1101, 1, RATE_1_2),
  MBPS_9(9, 0b1111, 1, RATE_3_4),
  MBPS_12(12, 0b0101, 2, RATE_1_2),
  MBPS_18(18, 0b0111, 2, RATE_3_4),
  MBPS_24(24, 0b1001, 4, RATE_1_2),
  MBPS_36(36, 0b1011, 4, RATE_3_4),
  MBPS_48(48, 0b0001, 6, RATE_2_3),
  MBPS_54(54, 0b0011, 6, RATE_3_4);

  /** The longest PSDU, FCS included, that the SIGNAL field can announce. */
  public static final int MAX_PSDU_BYTES = 4095;

  static final int SERVICE_BITS = 16;

  /** Room for the SERVICE, PSDU, tail and padding bits of any frame. */
  static final int MAX_DATA_BITS = SERVICE_BITS + 8 * MAX_PSDU_BYTES + TAIL_BITS + 216;

  private static final int[][] LEVELS = {{-1, 1}, {-3, -1, 3, 1}, {-7, -5, -1, -3, 7, 5, 1, 3}};

  private static final Map<WifiRate, int[]> CODED_POSITIONS = new EnumMap<>(WifiRate.class);

  static {
    for (WifiRate rate : values()) {
      CODED_POSITIONS.put(rate, rate.buildCodedPositions());
    }
  }

  private final int mbps;
  private final int signalCode;
  private final int bitsPerCarrier;
  private final ConvolutionalCode code;

  WifiRate(int mbps, int signalCode, int bitsPerCarrier, ConvolutionalCode code) {
    this.mbps = mbps;
    this.signalCode = signalCode;
    this.bitsPerCarrier = bitsPerCarrier;
    this.code = code;
  }

  /** The rate that carries {@code mbps} Mb/s at 20 MS/s. */
  public static WifiRate ofMbps(int mbps) {
    for (WifiRate rate : values()) {
      if (rate.mbps == mbps) {
        return rate;
      }
    }
    throw new BadInputException(
        "802.11a has no rate of " + mbps + " Mb/s; choose 6, 9, 12, 18, 24, 36, 48 or 54");
  }

  /** The bit rate at 20 MS/s; it scales with the sample rate. */
  public int mbps() {
    return mbps;
  }

  /** The length of a frame, preamble included. */
  public int sampleCount(int psduBytes) {
    return Carriers.PREAMBLE_SAMPLES + Carriers.SYMBOL_SAMPLES * (1 + symbolCount(psduBytes));
  }

  /** N_SYM, the number of symbols after SIGNAL. */
  int symbolCount(int psduBytes) {
    return (unpaddedBits(psduBytes) + dataBitsPerSymbol() - 1) / dataBitsPerSymbol();
  }

  /** The bits up to the end of the tail, where the coder is back in state 0. */
  static int unpaddedBits(int psduBytes) {
    return SERVICE_BITS + 8 * psduBytes + TAIL_BITS;
  }

  /** N_DBPS; a symbol lasts 4 µs. */
  int dataBitsPerSymbol() {
    return 4 * mbps;
  }

  ConvolutionalCode code() {
    return code;
  }

  /** N_BPSC. */
  int bitsPerCarrier() {
    return bitsPerCarrier;
  }

  /** The bits on I; Q has as many, except in BPSK. */
  int bitsPerAxis() {
    return Math.max(bitsPerCarrier / 2, 1);
  }

  /** An axis in half spacings, from its Gray-coded bits with the first as the highest. */
  int level(int axisBits) {
    return LEVELS[bitsPerAxis() - 1][axisBits];
  }

  /** The RATE bits, with the first on the air as the most significant. */
  int signalCode() {
    return signalCode;
  }

  /** Half the distance between neighbouring points, for a mean power of 1. */
  float halfSpacing() {
    return bitsPerCarrier == 1 ? 1 : (float) Math.sqrt(1.5 / ((1 << bitsPerCarrier) - 1));
  }

  /**
   * Puncturing and interleaving as one table: for each bit of a symbol in air order, its place
   * among the symbol's rate-1/2 coded bits. The array is shared.
   */
  int[] codedPositions() {
    return Objects.requireNonNull(CODED_POSITIONS.get(this));
  }

  private int[] buildCodedPositions() {
    int n = code.codedLength(dataBitsPerSymbol());
    float[] ones = new float[n];
    Arrays.fill(ones, 1);
    float[] sent = new float[2 * dataBitsPerSymbol()];
    code.depuncture(ones, 0, dataBitsPerSymbol(), sent, 0);
    int[] kept = IntStream.range(0, sent.length).filter(bit -> sent[bit] != 0).toArray();
    int s = bitsPerAxis();
    int[] positions = new int[n];
    for (int k = 0; k < n; k++) {
      int i = n / 16 * (k % 16) + k / 16;
      positions[s * (i / s) + (i + n - 16 * i / n) % s] = kept[k];
    }
    return positions;
  }
}
