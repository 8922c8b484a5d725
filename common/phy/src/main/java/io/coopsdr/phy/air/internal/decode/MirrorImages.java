package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.Image;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes the images that IQ imbalance makes of a guessed frame out of the stream. A mixer turns s
 * into s + α·conj(s). With y = exp(jωn)·(h ∗ x), the destination's own image is thus α·conj(y). A
 * relay's is α·exp(jωn)·(h ∗ (conj(x)·exp(jνn))), where −ν/2 is the shift that it gave its burst
 * before the mixer. Each α is fitted to what the guess leaves, and ν is the peak of a periodogram.
 */
final class MirrorImages {
  /** An image's energy over the noise power; the highest peak of noise alone is near 10. */
  private static final double MIN_EVIDENCE = 20;

  /** The periodogram covers this many samples at most, on a grid at least four times as fine. */
  private static final int SEARCH_SAMPLES = 4096;

  private static final int SEARCH_SIZE = 4 * SEARCH_SAMPLES;

  /** The last images made, of which the first {@link #subtracted} are in use. */
  private final List<Image> images = new ArrayList<>();

  private final Fft fft = new Fft(SEARCH_SIZE);
  private final IqBuffer spectrum = new IqBuffer(SEARCH_SIZE);
  private final IqBuffer sum = new IqBuffer(1);
  private IqBuffer left = new IqBuffer(0);
  private IqBuffer expected = new IqBuffer(0);
  private int subtracted;

  /**
   * Looks for the images of waveforms that have just been subtracted, and returns whether there
   * were any. Their channels put them back with the waveforms.
   */
  boolean subtract(List<BurstChannel> links, List<IqBuffer> waveforms) {
    subtracted = 0;
    for (boolean relays : new boolean[] {false, true}) {
      for (int n = 0; n < links.size(); n++) {
        BurstChannel link = links.get(n);
        Image image = prepare(link, waveforms.get(n), relays);
        int length = render(image, link.burst().residual());
        if (relays) {
          turn(image, peakCyclesPerSample(length));
          render(image, link.burst().residual());
        }
        if (fit(image, length)) {
          link.subtractImage(image);
          subtracted++;
        }
      }
    }
    return subtracted > 0;
  }

  private Image prepare(BurstChannel link, IqBuffer waveform, boolean relays) {
    Carrier carrier =
        new Carrier(link.burst().origin(), (relays ? 1 : -1) * link.burst().cfoCyclesPerSample());
    if (subtracted == images.size()) {
      images.add(new Image(carrier, link.slices(), new IqBuffer(0), new IqBuffer(0)));
    }
    Image spare = images.get(subtracted);
    Image image =
        new Image(
            carrier,
            link.slices(),
            copy(
                waveform,
                link.layout().segments() * link.layout().segmentSamples(),
                -1,
                spare.data()),
            copy(link.taps(), link.slices().count() * Taps.TAPS, relays ? 1 : -1, spare.taps()));
    images.set(subtracted, image);
    return image;
  }

  private static IqBuffer copy(IqBuffer in, int count, float signOfQ, IqBuffer spare) {
    IqBuffer out = spare.atLeast(count);
    in.copyTo(0, out, 0, count);
    float[] q = out.q();
    for (int n = 0; n < count; n++) {
      q[n] *= signOfQ;
    }
    return out;
  }

  /** Fills {@link #left} from the stream and {@link #expected} with the image for α = 1. */
  private int render(Image image, Residual residual) {
    BurstLayout layout = image.slices().layout();
    long from = image.carrier().origin() + layout.start(1);
    int length = layout.samples() - layout.start(1);
    left = left.atLeast(length);
    expected = expected.atLeast(length + 2 * Taps.TAPS);
    expected.clear(0, length + 2 * Taps.TAPS);
    residual.copy(from, length, left);
    image.forEachSlice(
        (x, taps) ->
            residual.restoreInCopy(image.carrier(), x, image.taps(), taps, expected, from));
    return length;
  }

  private double peakCyclesPerSample(int length) {
    spectrum.clear(0, SEARCH_SIZE);
    Samples.multiplyConjugate(left, 0, expected, 0, spectrum, 0, Math.min(length, SEARCH_SAMPLES));
    fft.forward(spectrum, 0, spectrum, 0);
    float[] powers = spectrum.i();
    Samples.magnitudeSquared(spectrum, 0, powers, 0, SEARCH_SIZE);
    int peak = 0;
    for (int n = 1; n < SEARCH_SIZE; n++) {
      peak = powers[n] > powers[peak] ? n : peak;
    }
    double below = powers[(peak - 1) & (SEARCH_SIZE - 1)],
        above = powers[(peak + 1) & (SEARCH_SIZE - 1)];
    double curve = 2 * powers[peak] - below - above;
    return (peak + (curve > 0 ? (above - below) / (2 * curve) : 0)) / SEARCH_SIZE;
  }

  private static void turn(Image image, double cyclesPerSample) {
    image.forEachSlice(
        (x, taps) ->
            Mixer.rotate(
                image.data(),
                x.offset(),
                x.length(),
                cyclesPerSample,
                cyclesPerSample * x.position()));
  }

  /** Scales the taps by α, if the evidence for it is enough. */
  private boolean fit(Image image, int length) {
    Samples.dot(left, 0, expected, 0, length, sum, 0);
    double energy = Samples.energy(expected, 0, length);
    float i = (float) (sum.i()[0] / energy), q = (float) (sum.q()[0] / energy);
    if ((i * i + q * q) * energy > MIN_EVIDENCE * Samples.energy(left, 0, length) / length) {
      Samples.scale(image.taps(), 0, i, q, image.taps(), 0, image.slices().count() * Taps.TAPS);
      return true;
    }
    return false;
  }
}
