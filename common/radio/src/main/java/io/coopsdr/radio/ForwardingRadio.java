package io.coopsdr.radio;

import io.coopsdr.phy.dsp.IqBuffer;
import java.io.IOException;

/** Passes every call on to another radio, so that a subclass overrides only what it changes. */
public abstract class ForwardingRadio implements Radio {
  private final Radio radio;

  /** Takes the radio over. */
  protected ForwardingRadio(Radio radio) {
    this.radio = radio;
  }

  @Override
  public double sampleRateHz() {
    return radio.sampleRateHz();
  }

  @Override
  public int antennas() {
    return radio.antennas();
  }

  @Override
  public boolean onlyPauses() {
    return radio.onlyPauses();
  }

  @Override
  public Timing timing() {
    return radio.timing();
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    return radio.receive(block);
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    radio.send(burst, count, atSample);
  }

  @Override
  public Counters counters() {
    return radio.counters();
  }

  @Override
  public void close() throws IOException {
    radio.close();
  }
}
