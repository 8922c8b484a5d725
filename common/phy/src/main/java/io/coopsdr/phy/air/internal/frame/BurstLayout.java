package io.coopsdr.phy.air.internal.frame;

/**
 * Where things lie in a burst: chirp, signature, role, header, then segments with a pilot block
 * after each.
 *
 * <p>The receiver takes the channel as fixed over a <i>piece</i>. Piece 0 is the whole preamble,
 * piece 2s + 1 is segment s, and piece 2s + 2 is the pilot block after it.
 */
public record BurstLayout(int segments, int segmentSamples) {
  public static final int CHIRP_PERIOD = 128;
  public static final int BLOCK = 64;
  static final int SIGNATURE_BLOCKS = 5;
  public static final int ROLE_BLOCKS = 2;
  static final int HEADER_BLOCKS = 10;
  public static final int PILOT_SAMPLES = 80;

  public static final int SIGNATURE_START = 5 * CHIRP_PERIOD;
  public static final int ROLE_START = SIGNATURE_START + SIGNATURE_BLOCKS * BLOCK;
  public static final int HEADER_START = ROLE_START + ROLE_BLOCKS * BLOCK;
  public static final int PREAMBLE_SAMPLES = HEADER_START + HEADER_BLOCKS * BLOCK;

  public static int segmentPiece(int segment) {
    return 2 * segment + 1;
  }

  public static int pilotPiece(int segment) {
    return 2 * segment + 2;
  }

  public static boolean isSegment(int piece) {
    return piece % 2 == 1;
  }

  public int stride() {
    return segmentSamples + PILOT_SAMPLES;
  }

  public int samples() {
    return PREAMBLE_SAMPLES + segments * stride();
  }

  public int pieces() {
    return 2 * segments + 1;
  }

  public int start(int piece) {
    return piece == 0
        ? 0
        : PREAMBLE_SAMPLES + (piece - 1) / 2 * stride() + (isSegment(piece) ? 0 : segmentSamples);
  }

  public int length(int piece) {
    return piece == 0 ? PREAMBLE_SAMPLES : isSegment(piece) ? segmentSamples : PILOT_SAMPLES;
  }

  /** Samples from the middle of the preamble, where the taps are measured, to a piece's middle. */
  public double age(int piece) {
    return start(piece) + (length(piece) - PREAMBLE_SAMPLES) / 2.0;
  }
}
