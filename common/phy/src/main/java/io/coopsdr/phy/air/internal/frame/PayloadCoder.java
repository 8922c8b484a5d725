package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.scheme.AirCode;
import java.util.zip.CRC32;

/**
 * Between a payload and the bits of its segments: CRC-32, the outer code, repetition to fill the
 * last segment, a frame-wide interleaver and a scrambler.
 */
public final class PayloadCoder {
  private static final int CRC_BITS = 32;
  static final int MAX_MESSAGE_BITS = messageBits(AirConfig.MAX_PAYLOAD_BYTES);
  private static final int SCRAMBLER_PERIOD = 1 << 15;
  private static final byte[] SCRAMBLER = new byte[SCRAMBLER_PERIOD];

  static {
    Lcg random = new Lcg(100);
    for (int n = 0; n < SCRAMBLER_PERIOD; n++) {
      SCRAMBLER[n] = (byte) random.next(2);
    }
  }

  private final FrameFormat format;
  private final OuterCode outerCode;
  private final int mostSteps;
  private final int stepBits;
  private final int[] shuffle;
  private final CRC32 crc = new CRC32();
  private final byte[] bits = new byte[MAX_MESSAGE_BITS];
  private final byte[] coded;
  private final byte[] airBits;

  /** Where each coded bit goes, for frames of {@link #placedSegments} of {@link #placedBits}. */
  private int[] place = new int[0];

  private int placedSegments;
  private int placedBits;
  private float[] beliefs = new float[0];

  PayloadCoder(FrameFormat format, AirCode code) {
    this.format = format;
    mostSteps = format.mode() == null ? 1 : code.segmentSteps();
    stepBits = code.segmentBits() / mostSteps;
    outerCode = format.newOuterCode(stepBits);
    coded = new byte[outerCode.codedBits(MAX_MESSAGE_BITS)];
    airBits = new byte[segments(AirConfig.MAX_PAYLOAD_BYTES) * code.segmentBits()];
    shuffle = new int[code.segmentBits()];
  }

  public OuterCode outerCode() {
    return outerCode;
  }

  int segments(int payloadBytes) {
    return (allSteps(payloadBytes) - 1) / mostSteps + 1;
  }

  /** The steps of each segment: the fewest that hold the frame, but at least half of the most. */
  int steps(int payloadBytes) {
    return Math.max(mostSteps / 2, (allSteps(payloadBytes) - 1) / segments(payloadBytes) + 1);
  }

  int segmentBits(int payloadBytes) {
    return steps(payloadBytes) * stepBits;
  }

  private int allSteps(int payloadBytes) {
    int least = format.leastAirBits(messageBits(payloadBytes));
    return (Math.max(least, codedBits(payloadBytes)) - 1) / stepBits + 1;
  }

  private int codedBits(int payloadBytes) {
    return outerCode.codedBits(messageBits(payloadBytes));
  }

  private static int messageBits(int payloadBytes) {
    return 8 * payloadBytes + CRC_BITS;
  }

  /** The most bits that the segments of one frame hold. */
  public int maxAirBits() {
    return airBits.length;
  }

  /** The segments' bits for a payload, valid until the next call. */
  public byte[] encode(Header header, byte[] payload, int offset) {
    int length = header.payloadBytes();
    Bits.unpack(payload, offset, length, bits, 0);
    Bits.write(check(header, payload, offset), CRC_BITS, bits, 8 * length);
    outerCode.encode(bits, messageBits(length), coded);
    return spread(header);
  }

  /** The segments' bits for whatever {@link #decode} decided last, right or wrong. */
  public byte[] encodeLastDecoded(Header header) {
    if (believe(header)) {
      for (int n = 0, count = codedBits(header.payloadBytes()); n < count; n++) {
        coded[n] = (byte) (~Float.floatToRawIntBits(beliefs[n]) >>> 31);
      }
    } else {
      outerCode.encode(bits, messageBits(header.payloadBytes()), coded);
    }
    return spread(header);
  }

  private boolean believe(Header header) {
    beliefs = beliefs.length == 0 ? new float[coded.length] : beliefs;
    return outerCode.beliefs(messageBits(header.payloadBytes()), beliefs);
  }

  /** Repeats, scrambles and interleaves the coded bits. */
  private byte[] spread(Header header) {
    int count = codedBits(header.payloadBytes());
    int total = plan(header), phase = scramblerPhase(header);
    for (int from = 0; from < total; from += count) {
      for (int n = 0, end = Math.min(count, total - from); n < end; n++) {
        airBits[place[from + n]] = (byte) (coded[n] ^ scrambler(phase + from + n));
      }
    }
    return airBits;
  }

  /** Undoes the scrambler, the interleaver and the repetition. */
  public void gather(Header header, float[] airLlrs, float[] codedLlrs) {
    int count = codedBits(header.payloadBytes());
    int total = plan(header), phase = scramblerPhase(header);
    for (int n = 0; n < count; n++) {
      int llr = Float.floatToRawIntBits(airLlrs[place[n]]);
      codedLlrs[n] = Float.intBitsToFloat(llr ^ scrambler(phase + n) << 31);
    }
    for (int from = count; from < total; from += count) {
      for (int n = 0, end = Math.min(count, total - from); n < end; n++) {
        int llr = Float.floatToRawIntBits(airLlrs[place[from + n]]);
        codedLlrs[n] += Float.intBitsToFloat(llr ^ scrambler(phase + from + n) << 31);
      }
    }
  }

  /**
   * Writes what the last {@link #decode} knew of each of the segments' bits, less what that bit's
   * own soft value had told it.
   *
   * @return false, with nothing written, if the outer code has no soft output
   */
  public boolean priors(Header header, float[] airLlrs, float[] airPriors) {
    if (!believe(header)) {
      return false;
    }
    int count = codedBits(header.payloadBytes());
    int total = plan(header), phase = scramblerPhase(header);
    for (int from = 0; from < total; from += count) {
      for (int n = 0, end = Math.min(count, total - from); n < end; n++) {
        int at = place[from + n];
        int belief = Float.floatToRawIntBits(beliefs[n]) ^ scrambler(phase + from + n) << 31;
        airPriors[at] = Float.intBitsToFloat(belief) - airLlrs[at];
      }
    }
    return true;
  }

  /** Decides the payload and returns whether its CRC holds. */
  public boolean decode(Header header, float[] codedLlrs, byte[] payload) {
    outerCode.decode(codedLlrs, messageBits(payload.length), bits);
    Bits.pack(bits, 0, payload, 0, payload.length);
    return Bits.read(bits, 8 * payload.length, CRC_BITS) == check(header, payload, 0);
  }

  /** The CRC starts with the sequence number, so that silence cannot pass as an empty payload. */
  private long check(Header header, byte[] payload, int offset) {
    crc.reset();
    crc.update(header.sequence());
    crc.update(header.sequence() >> 8);
    crc.update(payload, offset, header.payloadBytes());
    return crc.getValue();
  }

  /** Deals the coded bits to the segments in turn, and returns how many bits those hold. */
  private int plan(Header header) {
    int segments = segments(header.payloadBytes());
    int segmentBits = segmentBits(header.payloadBytes());
    if (segments != placedSegments || segmentBits != placedBits) {
      place = place.length < segments * segmentBits ? new int[segments * segmentBits] : place;
      Lcg random = new Lcg(200);
      for (int n = 0; n < segmentBits; n++) {
        int other = random.next(n + 1);
        shuffle[n] = shuffle[other];
        shuffle[other] = n;
      }
      for (int s = 0; s < segments; s++) {
        for (int row = 0; row < segmentBits; row++) {
          place[row * segments + s] = s * segmentBits + shuffle[(row + 37 * s) % segmentBits];
        }
      }
      placedSegments = segments;
      placedBits = segmentBits;
    }
    return segments * segmentBits;
  }

  private static int scramblerPhase(Header header) {
    return 97 * header.sequence();
  }

  private static int scrambler(int position) {
    return SCRAMBLER[position & (SCRAMBLER_PERIOD - 1)];
  }
}
