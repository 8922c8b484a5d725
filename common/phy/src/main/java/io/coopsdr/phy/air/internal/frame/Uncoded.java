package io.coopsdr.phy.air.internal.frame;

/** The message as it is. */
final class Uncoded implements OuterCode {
  @Override
  public int codedBits(int messageBits) {
    return messageBits;
  }

  @Override
  public void encode(byte[] message, int messageBits, byte[] coded) {
    System.arraycopy(message, 0, coded, 0, messageBits);
  }

  @Override
  public void decode(float[] codedLlrs, int messageBits, byte[] message) {
    for (int n = 0; n < messageBits; n++) {
      message[n] = (byte) (codedLlrs[n] > 0 ? 1 : 0);
    }
  }

  @Override
  public boolean corrects() {
    return false;
  }
}
