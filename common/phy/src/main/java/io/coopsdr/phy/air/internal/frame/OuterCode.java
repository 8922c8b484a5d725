package io.coopsdr.phy.air.internal.frame;

/**
 * The code between a frame's message (payload and CRC) and its interleaver, for messages of any
 * length. Bits are one to a byte and soft bits are ln P(1)/P(0). An instance belongs to one thread.
 */
public interface OuterCode {
  /** It never falls as the message grows. */
  int codedBits(int messageBits);

  void encode(byte[] message, int messageBits, byte[] coded);

  /** Writes the best guess, even if it is no code word's, and leaves the soft bits unchanged. */
  void decode(float[] codedLlrs, int messageBits, byte[] message);

  /**
   * Writes the belief in each coded bit after the last {@link #decode}, its own soft bit included.
   *
   * @return false, with nothing written, if the decoder has no soft output
   */
  default boolean beliefs(int messageBits, float[] codedLlrs) {
    return false;
  }

  /** Whether decoding can overrule a soft bit's sign. */
  default boolean corrects() {
    return true;
  }

  /**
   * Writes what phase I's soft bits say of this code's first bits, and returns how many that is.
   *
   * @param directLlrs two for each payload bit, from phase I's K=7 code before puncturing
   */
  default int overheard(float[] directLlrs, float[] codedLlrs) {
    return 0;
  }

  /** A quick and rough {@link #overheard}, good enough to tell which frame a copy belongs to. */
  default int glimpsed(float[] directLlrs, float[] codedLlrs) {
    return overheard(directLlrs, codedLlrs);
  }
}
