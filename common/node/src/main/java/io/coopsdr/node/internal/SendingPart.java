package io.coopsdr.node.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.traffic.TestPattern;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import java.io.IOException;

/** The part of an end that broadcasts phase I frames. Its owner says which frame goes when. */
public final class SendingPart {
  private final WifiTransmitter transmitter = new WifiTransmitter();
  private IqBuffer burst = new IqBuffer(0);

  /** One frame's worth of this part's work. */
  public static Runnable rehearsal(Config config) {
    WifiTransmitter spare = new WifiTransmitter();
    WifiRate rate = config.get(LinkKeys.RATE);
    byte[] frame = TestPattern.body(0, LinkKeys.frameBytes(config));
    IqBuffer out = new IqBuffer(new Schedule(config).sourceSamples());
    return () -> spare.transmit(rate, MacFrame.wrap(0, frame, 0, frame.length), out, 0);
  }

  public void send(LinkFrame frame, WifiRate rate, Radio radio, long atSample) throws IOException {
    send(frame.airSequence(), frame.toBytes(), rate, radio, atSample);
  }

  public void send(int sequence, byte[] body, WifiRate rate, Radio radio, long atSample)
      throws IOException {
    sendPsdu(MacFrame.wrap(sequence, body, 0, body.length), rate, radio, atSample);
  }

  public void sendPsdu(byte[] psdu, WifiRate rate, Radio radio, long atSample) throws IOException {
    burst = burst.atLeast(rate.sampleCount(psdu.length));
    radio.send(burst, transmitter.transmit(rate, psdu, burst, 0), atSample);
  }
}
