package io.coopsdr.node.link.internal;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The start of every two-way frame, which is all that a relay reads. Times count from the first
 * sample of the phase I frame.
 *
 * @param forward whether the source sent it, and not the destination
 * @param number counts the sender's frames, and wraps at 2^15
 * @param turn the source's count of the turn whose phase I slots hold the frame
 * @param speakers bit k − 1 is set if relay k is to answer
 * @param reportSamples to the first relay's report
 * @param handOverSamples to when a relay gives its report to its radio
 */
public record Route(
    boolean forward,
    int number,
    int turn,
    int mode,
    int speakers,
    int answerSamples,
    int reportSamples,
    int handOverSamples) {
  static final int BYTES = 21;
  static final int NUMBERS = 1 << 15;

  private static final int FORWARD = 0x20;
  private static final int BACK = 0x21;

  /** The route at the start of a frame of version 2, or null. */
  static @Nullable Route parse(byte[] frame) {
    if (frame.length < BYTES || (frame[0] != FORWARD && frame[0] != BACK)) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(frame);
    return new Route(
        in.get() == FORWARD,
        in.getShort() & (NUMBERS - 1),
        in.getInt(),
        in.get() & 255,
        in.get() & 255,
        in.getInt(),
        in.getInt(),
        in.getInt());
  }

  void write(ByteBuffer out) {
    out.put((byte) (forward ? FORWARD : BACK)).putShort((short) number).putInt(turn);
    out.put((byte) mode).put((byte) speakers);
    out.putInt(answerSamples).putInt(reportSamples).putInt(handOverSamples);
  }

  /** What the phase II header carries. The top bit tells the direction even of a failed frame. */
  public int airSequence() {
    return forward ? number : NUMBERS | number;
  }

  static boolean isForward(int airSequence) {
    return airSequence < NUMBERS;
  }

  /** How many frames {@code number} comes before {@code newest}; negative if it comes after. */
  static int age(int number, int newest) {
    return Math.floorMod(newest - number + NUMBERS / 2, NUMBERS) - NUMBERS / 2;
  }
}
