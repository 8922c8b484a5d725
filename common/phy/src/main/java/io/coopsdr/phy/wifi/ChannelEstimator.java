package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.LONG_TRAINING;
import static io.coopsdr.phy.wifi.Carriers.SHORT_TRAINING;
import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.SymbolReader.Tuning;
import io.coopsdr.phy.wifi.Synchronizer.Sync;
import io.coopsdr.phy.wifi.Synchronizer.Trust;
import java.util.Arrays;

/**
 * Estimates the receiver's DC, the channel and the noise from a preamble alone.
 *
 * <p>Under a carrier offset, DC falls among the carriers, where a plain mean cannot tell it from
 * the signal. So it is fitted together with the channel: in training window w, carrier k holds H[k]
 * X_w[k] + d U_w[k], where X is the training and U the spectrum of a unit DC.
 */
final class ChannelEstimator {
  /** The windows from the tuning's origin: two in the long training, then two in the short. */
  private static final int[] WINDOWS = {0, SIZE, -160, -160 + SIZE};

  /** No carrier counts as cleaner than 40 dB, which keeps a noiseless frame's soft bits finite. */
  static final double NOISE_FLOOR = 1e-4;

  private final SymbolReader reader;
  private final ChannelSmoother smoother = new ChannelSmoother();
  private final IqBuffer[] spectra = new IqBuffer[WINDOWS.length];
  private final IqBuffer unitDc = new IqBuffer(SIZE);
  private final IqBuffer turns = new IqBuffer(WINDOWS.length);
  private final IqBuffer difference = new IqBuffer(SIZE);
  private double evidenceI;
  private double evidenceQ;
  private double information;

  ChannelEstimator(SymbolReader reader) {
    this.reader = reader;
    Arrays.setAll(spectra, w -> new IqBuffer(SIZE));
  }

  Training estimate(Sync sync) {
    Tuning rough = sync.tuning();
    // DC and noise come from the windows in this range, starting with two that hold the same.
    boolean bothLong = sync.trust() == Trust.WHOLE || sync.trust() == Trust.LONG_TRAINING;
    int from = bothLong ? 0 : 2;
    int windows = sync.trust() == Trust.LONG_TRAINING ? 2 : 4;
    reader.readDc(rough, unitDc);
    for (int w = 0; w < windows; w++) {
      reader.read(rough, rough.origin() + WINDOWS[w], spectra[w]);
      double angle = 2 * Math.PI * rough.phase(rough.origin() + WINDOWS[w]);
      turns.i()[w] = (float) Math.cos(angle);
      turns.q()[w] = (float) Math.sin(angle);
    }
    evidenceI = 0;
    evidenceQ = 0;
    information = 0;
    for (int c = 0; c < SIZE; c++) {
      addDcEvidence(c, from, windows);
    }
    // The plain mean, already taken out, is the prior. It is off by about one carrier's amplitude.
    double carrierPower = carrierPower(from);
    double floor = NOISE_FLOOR * carrierPower;
    double roughNoise = Math.max(measureNoise(from), floor);
    double weight = 1 / (information + roughNoise * SIZE * SIZE / carrierPower);
    float dcI = (float) (evidenceI * weight);
    float dcQ = (float) (evidenceQ * weight);
    for (int w = 0; w < (bothLong ? 2 : 4); w++) {
      float i = dcI * turns.i()[w] - dcQ * turns.q()[w];
      float q = dcI * turns.q()[w] + dcQ * turns.i()[w];
      Samples.addScaled(unitDc, 0, -i, -q, spectra[w], 0, SIZE);
    }
    double noise = measureNoise(from);
    if (!bothLong) {
      int kept = sync.trust() == Trust.FIRST_LONG_SYMBOL ? 0 : 1;
      spectra[kept].copyTo(0, spectra[1 - kept], 0, SIZE);
      // If the receiver's gain has fallen since the short training, so has the noise.
      noise *= Math.min(1, carrierPower(0) / carrierPower);
      floor = NOISE_FLOOR * carrierPower(0);
    }
    Tuning tuning =
        new Tuning(
            rough.origin(), rough.cfo(), rough.dcI() + dcI, rough.dcQ() + dcQ, rough.antenna());
    ChannelEstimate channel = fitChannel(Math.max(noise, floor), weight, bothLong ? 2 : 1);
    return new Training(sync.startSample(), tuning, sync.cfoVariance(), channel, noise);
  }

  private double carrierPower(int window) {
    return Samples.energy(spectra[window], 0, SIZE) / Carriers.USED.length;
  }

  /** Adds U*Y and |U|² of one carrier, after projecting out whatever H X could explain. */
  private void addDcEvidence(int c, int from, int windows) {
    double dcOnReceivedI = 0, dcOnReceivedQ = 0;
    double receivedI = 0, receivedQ = 0, dcI = 0, dcQ = 0, trainingEnergy = 0;
    for (int w = from; w < windows; w++) {
      // A transmitter's carrier leakage is a steady value on the empty centre carrier.
      double xi = c == Carriers.CENTRE ? 1 : w < 2 ? LONG_TRAINING[c] : SHORT_TRAINING[c];
      double xq = w < 2 ? 0 : SHORT_TRAINING[c];
      double yi = spectra[w].i()[c], yq = spectra[w].q()[c];
      double ti = turns.i()[w], tq = turns.q()[w];
      dcOnReceivedI += yi * ti + yq * tq;
      dcOnReceivedQ += yq * ti - yi * tq;
      receivedI += yi * xi + yq * xq;
      receivedQ += yq * xi - yi * xq;
      dcI += ti * xi + tq * xq;
      dcQ += tq * xi - ti * xq;
      trainingEnergy += xi * xi + xq * xq;
    }
    double scale = trainingEnergy > 0 ? 1 / trainingEnergy : 0;
    double i = dcOnReceivedI - scale * (receivedI * dcI + receivedQ * dcQ);
    double q = dcOnReceivedQ - scale * (receivedQ * dcI - receivedI * dcQ);
    double ui = unitDc.i()[c], uq = unitDc.q()[c];
    evidenceI += i * ui + q * uq;
    evidenceQ += q * ui - i * uq;
    information += (ui * ui + uq * uq) * (windows - from - scale * (dcI * dcI + dcQ * dcQ));
  }

  /** The two windows of a training field differ by noise alone. */
  private double measureNoise(int pair) {
    spectra[pair].copyTo(0, difference, 0, SIZE);
    Samples.addScaled(spectra[pair + 1], 0, -1, 0, difference, 0, SIZE);
    int count = 2 * Carriers.EDGE + 1;
    return Samples.energy(difference, Carriers.CENTRE - Carriers.EDGE, count) / (2 * count);
  }

  /** What is left of the DC, {@code dcShare} times the noise, counts as noise where it falls. */
  private ChannelEstimate fitChannel(double noise, double dcShare, int symbols) {
    ChannelEstimate channel = new ChannelEstimate();
    for (int c : Carriers.USED) {
      channel.gains().i()[c] = LONG_TRAINING[c] * (spectra[0].i()[c] + spectra[1].i()[c]) / 2;
      channel.gains().q()[c] = LONG_TRAINING[c] * (spectra[0].q()[c] + spectra[1].q()[c]) / 2;
      double leak = unitDc.i()[c] * unitDc.i()[c] + unitDc.q()[c] * unitDc.q()[c];
      channel.noise()[c] = (float) (noise * (1 + dcShare * leak));
    }
    smoother.smooth(channel.gains(), noise / symbols);
    return channel;
  }
}
