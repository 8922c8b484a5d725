package io.coopsdr.node.traffic;

import io.coopsdr.node.link.LinkFrame;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Known frame bodies, against which a destination counts its true bit errors. Frame n carries the
 * PRBS of x^23 + x^18 + 1 from byte n mod 1024.
 */
public final class TestPattern implements Feed {
  private static final int VARIANTS = 1024;
  private static final int LONGEST_BODY_BYTES = 4096;
  private static final int BYTES_TO_IDENTIFY = 128;
  private static final byte[] PRBS = generate();

  private final int bodyBytes;
  private int sequence;

  TestPattern(int bodyBytes) {
    this.bodyBytes = bodyBytes;
  }

  private static byte[] generate() {
    byte[] bytes = new byte[VARIANTS + LONGEST_BODY_BYTES];
    int state = -1;
    for (int n = 0; n < bytes.length; n++) {
      // Both taps lie more than 8 bits back, so a whole byte follows at once.
      bytes[n] = (byte) (state >>> 15 ^ state >>> 10);
      state = state << 8 | (bytes[n] & 255);
    }
    return bytes;
  }

  /** The body of the frame with this sequence number. */
  public static byte[] body(int sequence, int length) {
    int start = startOf(sequence);
    return Arrays.copyOfRange(PRBS, start, start + length);
  }

  private static int startOf(int sequence) {
    return Math.floorMod(sequence, VARIANTS);
  }

  /** The wrong bits in a received body. */
  public static int bitErrors(int sequence, byte[] body) {
    int start = startOf(sequence);
    int errors = 0;
    for (int n = 0; n < body.length; n++) {
      errors += Integer.bitCount((body[n] ^ PRBS[start + n]) & 255);
    }
    return errors;
  }

  /** The wrong bits in a body whose sequence number cannot be trusted: the nearest one is taken. */
  public static int bitErrors(byte[] body) {
    byte[] head = Arrays.copyOf(body, Math.min(body.length, BYTES_TO_IDENTIFY));
    int nearest =
        IntStream.range(0, VARIANTS)
            .boxed()
            .min(Comparator.comparingInt(n -> bitErrors(n, head)))
            .orElseThrow();
    return bitErrors(nearest, body);
  }

  @Override
  public LinkFrame.Type type() {
    return LinkFrame.Type.PATTERN;
  }

  @Override
  public byte[] next() {
    return body(sequence++, bodyBytes);
  }
}
