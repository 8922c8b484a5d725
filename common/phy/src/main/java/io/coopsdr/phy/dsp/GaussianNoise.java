package io.coopsdr.phy.dsp;

/**
 * A seeded stream of complex white Gaussian noise, for one thread. The stream depends on the seed
 * alone: not on the vector width, nor on how it is cut into calls. Any two seeds, neighbours
 * included, give independent streams. The tails reach 7.5 standard deviations.
 */
public final class GaussianNoise {
  private final NoiseBlock generator = new NoiseBlock();
  private final IqBuffer block = new IqBuffer(NoiseBlock.SIZE);
  private long seed;
  private long nextBlock;
  private int used;

  /** A stream that starts from {@code seed}. */
  public GaussianNoise(long seed) {
    reseed(seed);
  }

  /** Restarts the stream as a new instance would. It costs nothing. */
  public void reseed(long seed) {
    this.seed = seed;
    nextBlock = 0;
    used = NoiseBlock.SIZE;
  }

  /** One real value of variance 1. It uses up one complex sample. */
  public float next() {
    available(1);
    return block.i()[used++];
  }

  /** Writes noise of mean |x|² = {@code power}, half of it in each part. */
  public void fill(IqBuffer out, int offset, int count, double power) {
    out.clear(offset, count);
    add(out, offset, count, power);
  }

  /** Adds noise of mean |x|² = {@code power}, half of it in each part. */
  public void add(IqBuffer out, int offset, int count, double power) {
    float sigma = (float) Math.sqrt(power / 2);
    for (int done = 0; done < count; ) {
      int part = available(count - done);
      Samples.addScaled(block, used, sigma, 0, out, offset + done, part);
      used += part;
      done += part;
    }
  }

  private int available(int wanted) {
    if (used == NoiseBlock.SIZE) {
      generator.generate(seed, nextBlock++, block);
      used = 0;
    }
    return Math.min(wanted, NoiseBlock.SIZE - used);
  }
}
