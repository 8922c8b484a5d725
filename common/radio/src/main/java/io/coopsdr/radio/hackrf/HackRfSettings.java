package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.BadInputException;

/**
 * How one HackRF is set up. The library checks no frequency or rate and rounds gains silently, so
 * everything is checked here.
 *
 * @param serial the end of its serial number; may be empty if only one radio is plugged in
 * @param antennaPower 3.3 V on the antenna port, which must stay off on a cable
 * @param clockOut whether CLKOUT gives 10 MHz
 * @param needsClockIn whether to refuse to run without a clock at CLKIN
 * @param transmit the operator's consent, without which nothing is sent
 */
public record HackRfSettings(
    String serial,
    SignalPlan plan,
    Gains gains,
    boolean antennaPower,
    boolean clockOut,
    boolean needsClockIn,
    boolean transmit) {

  /** The gains in dB, and whether the 11 dB amplifier is on in each direction. */
  public record Gains(int lnaDb, int vgaDb, boolean receiveAmp, int sendDb, boolean sendAmp) {
    public static final int MAX_LNA_DB = 40;
    public static final int MAX_VGA_DB = 62;
    public static final int MAX_SEND_DB = 47;

    /** Refuses a gain that the radio does not have. */
    public Gains {
      check("lna_gain", lnaDb, MAX_LNA_DB, 8);
      check("vga_gain", vgaDb, MAX_VGA_DB, 2);
      check("send_gain", sendDb, MAX_SEND_DB, 1);
    }

    private static void check(String name, int decibels, int max, int step) {
      if (decibels < 0 || decibels > max || decibels % step != 0) {
        throw new BadInputException(
            "hackrf.%s goes from 0 to %d dB in steps of %d, so it cannot be %d dB"
                .formatted(name, max, step, decibels));
      }
    }

    /** These gains with the receiver's changed by about {@code decibels}, as far as they go. */
    public Gains withReceiveChange(double decibels) {
      int total =
          (int)
                  Math.round(
                      Math.max(0, Math.min(MAX_LNA_DB + MAX_VGA_DB, lnaDb + vgaDb + decibels)) / 2)
              * 2;
      // An even split keeps the first stage's noise and the second's distortion both small.
      int lna = Math.min(MAX_LNA_DB, Math.min(total, (total + 8) / 2) / 8 * 8);
      return new Gains(lna, total - lna, receiveAmp, sendDb, sendAmp);
    }
  }

  void requireConsent() {
    if (!transmit) {
      throw new BadInputException(
          "nothing is transmitted until you set transmit = true in [hackrf]; first check the"
              + " attenuation, and that you may use link.frequency");
    }
  }

  /** For the receiving radio of a pair, which gives the clock. */
  HackRfSettings asFirstOfPair() {
    return new HackRfSettings(serial, plan, gains, antennaPower, true, needsClockIn, false);
  }

  /** For the sending radio of a pair, which takes the clock and may pass it on. */
  HackRfSettings asSecondOfPair(String sendSerial) {
    return new HackRfSettings(sendSerial, plan, gains, false, clockOut, true, transmit);
  }
}
