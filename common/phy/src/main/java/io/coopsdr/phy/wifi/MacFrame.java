package io.coopsdr.phy.wifi;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * Puts a body into a broadcast 802.11 data frame, and takes it out again. The sender's address is a
 * locally administered one, and the EtherType is the one that IEEE 802 sets aside for experiments,
 * so that other stations ignore the frame and Wireshark shows the body as data.
 */
public final class MacFrame {
  /** The MAC and LLC/SNAP headers; the body starts here. */
  public static final int HEADER_BYTES = 32;

  private static final int FCS_BYTES = 4;

  /** How much longer a PSDU is than its body. */
  public static final int OVERHEAD_BYTES = HEADER_BYTES + FCS_BYTES;

  /** The longest body that fits in a PSDU. */
  public static final int MAX_BODY_BYTES = WifiRate.MAX_PSDU_BYTES - OVERHEAD_BYTES;

  private static final int SEQUENCE_AT = 22;
  private static final int LLC_AT = 24;
  private static final byte[] HEADER =
      HexFormat.of()
          .parseHex(
              "0800" // a data frame, outside any distribution system
                  + "0000" // duration
                  + "ffffffffffff" // receiver
                  + "02636f6f7001" // transmitter
                  + "02636f6f7000" // BSSID
                  + "0000" // sequence control
                  + "aaaa0300000088b5"); // LLC/SNAP with local experimental EtherType 1

  private MacFrame() {}

  /** A PSDU that holds {@code length} bytes of {@code body} and the low 12 bits of the sequence. */
  public static byte[] wrap(int sequence, byte[] body, int offset, int length) {
    if (length > MAX_BODY_BYTES) {
      throw new BadInputException(
          "A frame body of " + length + " bytes is too long; the limit is " + MAX_BODY_BYTES);
    }
    byte[] psdu = Arrays.copyOf(HEADER, length + OVERHEAD_BYTES);
    System.arraycopy(body, offset, psdu, HEADER_BYTES, length);
    littleEndian(psdu).putShort(SEQUENCE_AT, (short) (sequence << 4));
    seal(psdu);
    return psdu;
  }

  /** Overwrites the last four bytes of any PSDU with the FCS of the rest. */
  public static void seal(byte[] psdu) {
    littleEndian(psdu).putInt(psdu.length - FCS_BYTES, fcs(psdu));
  }

  /** The body of a PSDU made by {@link #wrap}; empty for a damaged frame or another station's. */
  public static Optional<byte[]> body(byte[] psdu) {
    boolean ours =
        psdu.length >= OVERHEAD_BYTES
            && Arrays.equals(psdu, 0, SEQUENCE_AT, HEADER, 0, SEQUENCE_AT)
            && Arrays.equals(psdu, LLC_AT, HEADER_BYTES, HEADER, LLC_AT, HEADER_BYTES);
    return ours && fcsOk(psdu)
        ? Optional.of(Arrays.copyOfRange(psdu, HEADER_BYTES, psdu.length - FCS_BYTES))
        : Optional.empty();
  }

  /**
   * The body's part of {@link WifiFrame#codedLlrs}, as if the body alone had been coded from state
   * 0; empty if the frame is too short to have one.
   */
  public static float[] bodyLlrs(float[] codedLlrs) {
    int count = Math.max(codedLlrs.length - 16 * OVERHEAD_BYTES, 0);
    float[] llrs = new float[count];
    // The code is linear, so the known last byte of the header only flips some of the first bits.
    byte[] bits = new byte[16];
    byte[] coded = new byte[32];
    Bits.unpack(HEADER, HEADER_BYTES - 1, 1, bits, 0);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, bits.length, coded, 0);
    for (int n = 0; n < count; n++) {
      boolean flipped = n < 16 && coded[16 + n] == 1;
      llrs[n] = codedLlrs[16 * HEADER_BYTES + n] * (flipped ? -1 : 1);
    }
    return llrs;
  }

  /** The 12-bit sequence number of a data frame. */
  public static int sequence(byte[] psdu) {
    return Short.toUnsignedInt(littleEndian(psdu).getShort(SEQUENCE_AT)) >> 4;
  }

  /** Whether the last four bytes of any 802.11 PSDU are the CRC-32 of the rest. */
  public static boolean fcsOk(byte[] psdu) {
    return psdu.length >= FCS_BYTES
        && littleEndian(psdu).getInt(psdu.length - FCS_BYTES) == fcs(psdu);
  }

  private static int fcs(byte[] psdu) {
    CRC32 crc = new CRC32();
    crc.update(psdu, 0, psdu.length - FCS_BYTES);
    return (int) crc.getValue();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
