package io.coopsdr.phy.ofdm;

/**
 * Inter-carrier interference between two sets of tones whose carriers differ. A tone at frequency
 * f, in subcarriers, shows in a matched filter at frequency g with the gain
 *
 * <pre>D(f − g) = (1/N) Σ_n exp(j2π(f − g)n/N),</pre>
 *
 * which gives the entries of both the ICI matrix U and its Gram matrix UᴴU.
 */
public final class Ici {
  /** Nearer than this, in subcarriers, two tones are too alike to be separated linearly. */
  public static final double COLLISION_DISTANCE = 0.5;

  private final int size;
  private final double[] cos;
  private final double[] sin;
  private final double[] re;
  private final double[] im;
  private double offset;

  /** The interference among {@code size} tones, at first with no offset. */
  public Ici(int size) {
    this.size = size;
    cos = new double[size];
    sin = new double[size];
    re = new double[size];
    im = new double[size];
    for (int d = 0; d < size; d++) {
      cos[d] = Math.cos(Math.PI * d / size);
      sin[d] = Math.sin(Math.PI * d / size);
    }
    re[0] = 1;
  }

  /** Sets how many subcarriers the sender's carrier lies above the filter's. */
  public void setOffset(double subcarriers) {
    offset = subcarriers;
    int whole = (int) Math.rint(subcarriers);
    double angle = Math.PI * (subcarriers - whole);
    // With a = π(d + fraction)/N: D = exp(j·angle) · sin(angle)/N · (cot a − j).
    double commonRe = Math.cos(angle) * Math.sin(angle) / size;
    double commonIm = Math.sin(angle) * Math.sin(angle) / size;
    double stepCos = Math.cos(angle / size);
    double stepSin = Math.sin(angle / size);
    for (int d = 0; d < size; d++) {
      int at = Math.floorMod(d - whole, size);
      if (Math.abs(angle) < 1e-12) {
        re[at] = d == 0 ? 1 : 0;
        im[at] = 0;
      } else {
        double cot = (cos[d] * stepCos - sin[d] * stepSin) / (sin[d] * stepCos + cos[d] * stepSin);
        re[at] = commonRe * cot + commonIm;
        im[at] = commonIm * cot - commonRe;
      }
    }
  }

  /** The real part of the gain from the sender's tone to the filter's; both are below N. */
  public double re(int filterTone, int senderTone) {
    return re[index(filterTone, senderTone)];
  }

  public double im(int filterTone, int senderTone) {
    return im[index(filterTone, senderTone)];
  }

  /** How far apart the two tones arrive, in subcarriers, the shorter way round. */
  public double distance(int filterTone, int senderTone) {
    double distance = senderTone + offset - filterTone;
    return Math.abs(distance - size * Math.rint(distance / size));
  }

  private int index(int filterTone, int senderTone) {
    int difference = senderTone - filterTone;
    return difference + (size & (difference >> 31));
  }
}
