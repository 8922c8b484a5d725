package io.coopsdr.node.radio;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.ForwardingRadio;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;

/** A radio whose carrier is known to lie too high, with that offset taken out both ways. */
final class CorrectedRadio extends ForwardingRadio {
  /** The time constant of the DC estimate. */
  private static final double DC_SAMPLES = 1 << 18;

  private final double cyclesPerSample;
  private final IqBuffer blockMean = new IqBuffer(1);
  private final IqBuffer dcOfAntenna;
  private IqBuffer shifted = new IqBuffer(0);
  private double averaged;

  CorrectedRadio(Radio radio, double offsetHz) {
    super(radio);
    cyclesPerSample = offsetHz / radio.sampleRateHz();
    dcOfAntenna = new IqBuffer(radio.antennas());
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    boolean more = super.receive(block);
    if (more && block.count() > 0) {
      averaged = Math.min(averaged, DC_SAMPLES) + block.count();
      double phase = cyclesPerSample * block.firstSample() % 1;
      for (int antenna = 0; antenna < Math.min(block.antennas(), antennas()); antenna++) {
        removeDc(block.samples(antenna), block.count(), antenna);
        Mixer.rotate(block.samples(antenna), 0, block.count(), cyclesPerSample, phase);
      }
    }
    return more;
  }

  /** After the shift, the radio's DC would be a spur inside the band, which no receiver expects. */
  private void removeDc(IqBuffer samples, int count, int antenna) {
    Samples.sanitize(samples, 0, count);
    Samples.mean(samples, 0, count, blockMean, 0);
    float weight = (float) (count / averaged);
    float[] dcI = dcOfAntenna.i();
    float[] dcQ = dcOfAntenna.q();
    dcI[antenna] += weight * (blockMean.i()[0] - dcI[antenna]);
    dcQ[antenna] += weight * (blockMean.q()[0] - dcQ[antenna]);
    Samples.addConstant(samples, 0, -dcI[antenna], -dcQ[antenna], samples, 0, count);
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    shifted = shifted.atLeast(count);
    Mixer.rotate(burst, 0, shifted, 0, count, -cyclesPerSample, 0);
    super.send(shifted, count, atSample);
  }
}
