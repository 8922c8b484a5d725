package scripts;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.HexFormat;

/**
 * Prints a frame as the standard's worked example does: windowed, one "index I Q" to a line. The
 * arguments are the rate in Mb/s, the scrambler's seed in binary and the PSDU in hex.
 */
final class WorkedExample {
  private WorkedExample() {}

  public static void main(String[] args) {
    WifiRate rate = WifiRate.ofMbps(Integer.parseInt(args[0]));
    byte[] psdu = HexFormat.of().parseHex(args[2]);
    IqBuffer samples = new IqBuffer(rate.sampleCount(psdu.length) + 1);
    new WifiTransmitter(WifiTransmitter.STANDARD_RMS, true)
        .transmit(rate, psdu, Integer.parseInt(args[1], 2), samples, 0);
    for (int n = 0; n < samples.length(); n++) {
      System.out.println(n + " " + samples.i()[n] + " " + samples.q()[n]);
    }
  }
}
