package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.fec.Bits;
import java.util.Arrays;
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

  private final OuterCode outerCode;
  private final int segmentBits;
  private final int[] shuffle;
  private final CRC32 crc = new CRC32();
  private final byte[] bits = new byte[MAX_MESSAGE_BITS];
  private final byte[] coded;
  private final byte[] airBits;

  /** Where each coded bit goes, for frames of {@link #placedSegments}. */
  private final int[] place;

  private int placedSegments;

  PayloadCoder(OuterCode outerCode, int segmentBits) {
    this.outerCode = outerCode;
    this.segmentBits = segmentBits;
    coded = new byte[outerCode.codedBits(MAX_MESSAGE_BITS)];
    airBits = new byte[coded.length + segmentBits];
    place = new int[airBits.length];
    shuffle = new int[segmentBits];
    Lcg random = new Lcg(200);
    for (int n = 0; n < segmentBits; n++) {
      int other = random.next(n + 1);
      shuffle[n] = shuffle[other];
      shuffle[other] = n;
    }
  }

  public OuterCode outerCode() {
    return outerCode;
  }

  int segments(int payloadBytes) {
    return (codedBits(payloadBytes) - 1) / segmentBits + 1;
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
    return encodeLastDecoded(header);
  }

  /** The segments' bits for whatever {@link #decode} decided last, right or wrong. */
  public byte[] encodeLastDecoded(Header header) {
    int count = codedBits(header.payloadBytes());
    outerCode.encode(bits, messageBits(header.payloadBytes()), coded);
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
    Arrays.fill(codedLlrs, 0, count, 0);
    for (int from = 0; from < total; from += count) {
      for (int n = 0, end = Math.min(count, total - from); n < end; n++) {
        int llr = Float.floatToRawIntBits(airLlrs[place[from + n]]);
        codedLlrs[n] += Float.intBitsToFloat(llr ^ scrambler(phase + from + n) << 31);
      }
    }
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
    if (segments != placedSegments) {
      for (int s = 0; s < segments; s++) {
        for (int row = 0; row < segmentBits; row++) {
          place[row * segments + s] = s * segmentBits + shuffle[(row + 37 * s) % segmentBits];
        }
      }
      placedSegments = segments;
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
