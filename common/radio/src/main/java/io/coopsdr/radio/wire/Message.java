package io.coopsdr.radio.wire;

/** What a node and the emulator say to each other. {@link Wire} gives the bytes. */
public sealed interface Message {
  /**
   * A node's first message.
   *
   * @param clockOnly the node wants the indices of the received samples, but not their values
   * @param antennas the node wants a {@link Block} from each of so many, in turn
   */
  record Hello(String node, String token, double sampleRateHz, boolean clockOnly, int antennas)
      implements Message {
    public Hello(String node, String token, double sampleRateHz, boolean clockOnly) {
      this(node, token, sampleRateHz, clockOnly, 1);
    }
  }

  /**
   * The emulator accepts a node.
   *
   * @param lockstep the node must answer every {@link Block} with {@link Done}
   * @param encoding how the node should pack its bursts
   */
  record Welcome(boolean lockstep, Encoding encoding) implements Message {}

  /** The emulator's last message to a node that should not try again. */
  record Refusal(String reason) implements Message {}

  /**
   * Received samples.
   *
   * @param lateBursts how many of this connection's bursts have been dropped so far
   */
  record Block(long firstSample, long lateBursts, PackedSamples samples) implements Message {}

  /** Samples to send, starting at an index of the node's received stream. */
  record Burst(long atSample, PackedSamples samples) implements Message {}

  /** The node has sent every burst caused by the samples before {@code endSample}. */
  record Done(long endSample) implements Message {}
}
