package io.coopsdr.phy.air.internal.frame;

import io.coopsdr.phy.fec.LdpcCode;
import io.coopsdr.phy.fec.LdpcDecoder;
import io.coopsdr.phy.fec.SoftViterbi;
import io.coopsdr.phy.fec.Viterbi;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/**
 * A message of any length as W equal LDPC words, shortened and punctured.
 *
 * <p>The words share the message evenly, the first ones taking the remainder, and each is filled up
 * with zeros that are not sent. The coded bits are the message and then the words' parity bits, one
 * from each word in turn. As many of those are sent as the frame's segments hold.
 */
final class LdpcWords implements OuterCode {
  private static final int MAX_ITERATIONS = 30;

  /** More puncturing than a tenth of the parity costs more than the shortening gives back. */
  private static final int LEAST_PARITY_TENTHS = 9;

  private final int numerator;
  private final int denominator;
  private final int segmentBits;
  private final LdpcCode shortest;
  private final LdpcCode middle;
  private final LdpcCode longest;
  private final Map<LdpcCode, LdpcDecoder> decoders = new EnumMap<>(LdpcCode.class);
  private final SoftViterbi phaseOne = new SoftViterbi();
  private final Viterbi viterbi = new Viterbi();
  private byte[] guessed = new byte[0];
  private final byte[] word;
  private final float[] wordLlrs;

  /** What each word's decoder believed when it stopped, word after word. */
  private short[] beliefs = new short[0];

  LdpcWords(int numerator, int denominator, int segmentBits) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.segmentBits = segmentBits;
    shortest = LdpcCode.of(648, numerator, denominator);
    middle = LdpcCode.of(1296, numerator, denominator);
    longest = LdpcCode.of(1944, numerator, denominator);
    word = new byte[longest.length()];
    wordLlrs = new float[word.length];
  }

  /** The code and the number of its words, for a message. */
  private record Split(LdpcCode code, int words, int messageBits) {
    /** Where a word's share of the message starts; word W gives the end. */
    int start(int word) {
      return word * (messageBits / words) + Math.min(word, messageBits % words);
    }

    int share(int word) {
      return start(word + 1) - start(word);
    }
  }

  private Split split(int messageBits) {
    int most = longest.messageBits();
    LdpcCode code = longest;
    if (messageBits <= shortest.messageBits()) {
      code = shortest;
    } else if (messageBits <= (messageBits <= most ? 1 : 2) * middle.messageBits()) {
      code = middle;
    }
    return new Split(code, ceilDiv(messageBits, code.messageBits()), messageBits);
  }

  @Override
  public int codedBits(int messageBits) {
    Split split = split(messageBits);
    int parity = split.words * split.code.parityBits();
    int least =
        Math.max(
            ceilDiv(messageBits * denominator, numerator),
            messageBits + ceilDiv(LEAST_PARITY_TENTHS * parity, 10));
    return Math.min(ceilDiv(least, segmentBits) * segmentBits, messageBits + parity);
  }

  @Override
  public void encode(byte[] message, int messageBits, byte[] coded) {
    Split split = split(messageBits);
    int k = split.code.messageBits(), end = codedBits(messageBits);
    System.arraycopy(message, 0, coded, 0, messageBits);
    for (int w = 0; w < split.words; w++) {
      System.arraycopy(message, split.start(w), word, 0, split.share(w));
      Arrays.fill(word, split.share(w), k, (byte) 0);
      split.code.encode(word);
      for (int at = messageBits + w, n = k; at < end; at += split.words) {
        coded[at] = word[n++];
      }
    }
  }

  @Override
  public void decode(float[] codedLlrs, int messageBits, byte[] message) {
    Split split = split(messageBits);
    LdpcDecoder decoder = decoders.computeIfAbsent(split.code, LdpcDecoder::new);
    int k = split.code.messageBits(), length = split.code.length(), end = codedBits(messageBits);
    beliefs = beliefs.length < split.words * length ? new short[split.words * length] : beliefs;
    for (int w = 0; w < split.words; w++) {
      System.arraycopy(codedLlrs, split.start(w), wordLlrs, 0, split.share(w));
      Arrays.fill(wordLlrs, split.share(w), k, Float.NEGATIVE_INFINITY);
      int n = k;
      for (int at = messageBits + w; at < end; at += split.words) {
        wordLlrs[n++] = codedLlrs[at];
      }
      Arrays.fill(wordLlrs, n, length, 0);
      decoder.decode(wordLlrs, 0, MAX_ITERATIONS);
      decoder.bits(split.share(w), message, split.start(w));
      decoder.beliefs(beliefs, w * length);
    }
  }

  /**
   * Writes the belief in each coded bit after the last {@link #decode}, its own soft bit included.
   * Their signs are a far better guess at a failed frame than its message encoded again, since one
   * wrong message bit turns half of its word's parity.
   */
  @Override
  public boolean beliefs(int messageBits, float[] codedLlrs) {
    Split split = split(messageBits);
    int k = split.code.messageBits(), end = codedBits(messageBits);
    for (int w = 0, from = 0; w < split.words; w++, from += split.code.length()) {
      for (int n = 0, at = split.start(w), share = split.share(w); n < share; n++) {
        codedLlrs[at + n] = LdpcDecoder.LLR_PER_STEP * beliefs[from + n];
      }
      for (int at = messageBits + w, n = k; at < end; at += split.words) {
        codedLlrs[at] = LdpcDecoder.LLR_PER_STEP * beliefs[from + n++];
      }
    }
    return true;
  }

  /** The code is systematic, so phase I's decoder can speak for the payload's bits. */
  @Override
  public int overheard(float[] directLlrs, float[] codedLlrs) {
    int payloadBits = directLlrs.length / 2;
    phaseOne.decode(directLlrs, payloadBits, codedLlrs);
    return payloadBits;
  }

  @Override
  public int glimpsed(float[] directLlrs, float[] codedLlrs) {
    int payloadBits = directLlrs.length / 2;
    guessed = guessed.length < payloadBits ? new byte[payloadBits] : guessed;
    viterbi.decode(directLlrs, 0, payloadBits, guessed, 0);
    for (int n = 0; n < payloadBits; n++) {
      codedLlrs[n] = 2 * guessed[n] - 1;
    }
    return payloadBits;
  }

  private static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }
}
