package io.coopsdr.radio.internal.soapy;

/**
 * What must be known of a driver before its radio is opened, since every node of a link works out
 * the same schedule. A driver cannot be asked: some claim a clock and count on the host.
 */
enum Driver {
  UHD(true, 0),
  LIME(true, 1020),
  BLADERF(true, 1024),
  PLUTOSDR(false, 4096),
  HACKRF(false, 131_072),
  RTLSDR(false, 0),
  OTHER(false, 0);

  private final boolean timed;
  private final int packetSamples;

  Driver(boolean timed, int packetSamples) {
    this.timed = timed;
    this.packetSamples = packetSamples;
  }

  /** Behind SoapyRemote, the driver at the far end. */
  static Driver of(Arguments device) {
    String name =
        device.driver().equals("remote")
            ? device.pairs().getOrDefault("remote:driver", "")
            : device.driver();
    for (Driver driver : values()) {
      if (driver.name().equalsIgnoreCase(name)) {
        return driver;
      }
    }
    return OTHER;
  }

  /** Whether the radio itself stamps samples and starts bursts. */
  boolean isTimed() {
    return timed;
  }

  /**
   * The driver pads a burst to a multiple of this, in which no other can start; 0 if it does not.
   */
  int packetSamples(Arguments stream) {
    String given = stream.pairs().getOrDefault("buflen", "");
    return this == BLADERF && given.matches("\\d{1,8}") ? Integer.parseInt(given) : packetSamples;
  }

  /** A bladeRF gets short buffers for less padding, and stamps two channels only when asked. */
  Arguments streamArguments(int channels) {
    return this == BLADERF
        ? Arguments.parse(
            "buflen=" + packetSamples + ",buffers=128" + (channels > 1 ? ",meta=meta" : ""))
        : Arguments.NONE;
  }

  /** Whether two channels are aligned only if they start at a given time. */
  boolean alignsByTime() {
    return this == UHD;
  }

  /** Whether it has rates that it does not list, since it moves its master clock to suit. */
  boolean hasUnlistedRates() {
    return this == UHD;
  }
}
