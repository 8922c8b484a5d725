package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.HEADER_START;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_START;
import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.frame.HeaderCoder;
import io.coopsdr.phy.air.internal.frame.HeaderSpreader;
import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;

/**
 * One relay's burst on one antenna, as its preamble shows it. What is known of the preamble is at
 * all times subtracted from the antenna's stream with exactly these values. Later stages only read
 * it. Instances are reused.
 */
public final class Burst {
  private final Residual residual;
  private final IqBuffer preamble = new IqBuffer(PREAMBLE_SAMPLES);
  private final IqBuffer header = new IqBuffer(HeaderCoder.CODED_BITS);
  private final IqBuffer taps = new IqBuffer(TAPS);

  /** The preamble as it was last subtracted, from the origin on. */
  private final IqBuffer taken = new IqBuffer(PREAMBLE_SAMPLES + TAPS + 16);

  private int relayId;
  private int role;
  private Training training = Training.of(1);
  private Carrier carrier = new Carrier(0, 0);
  private Taps.Profile profile = new Taps.Profile(0, 0, 0);
  private int knownSamples;
  private boolean faint;
  private boolean follower;
  private boolean settled;

  Burst(Residual residual) {
    this.residual = residual;
  }

  /** Starts with one path of gain 1, which is not subtracted. */
  void reset(Arrival arrival, boolean faint) {
    this.faint = faint;
    follower = false;
    relayId = arrival.relayId();
    role = relayId - 1;
    training = Training.of(relayId);
    carrier = new Carrier(arrival.sample() - Taps.CENTRE, arrival.cfoCyclesPerSample());
    settled = false;
    knownSamples = ROLE_START;
    training.writeOpeningAndRole(role, preamble, 0);
    taps.clear(0, TAPS);
    taps.i()[Taps.CENTRE] = 1;
  }

  /** Becomes a burst that is subtracted from this stream already, since that is a copy. */
  void copy(Burst other) {
    other.preamble.copyTo(0, preamble, 0, PREAMBLE_SAMPLES);
    other.header.copyTo(0, header, 0, HeaderCoder.CODED_BITS);
    other.taps.copyTo(0, taps, 0, TAPS);
    other.taken.copyTo(0, taken, 0, taken.length());
    relayId = other.relayId;
    role = other.role;
    training = other.training;
    carrier = other.carrier;
    profile = other.profile;
    knownSamples = other.knownSamples;
    faint = other.faint;
    follower = other.follower;
    settled = other.settled;
  }

  /** Takes a measurement and subtracts the preamble with it; none may be subtracted before. */
  void subtract(Carrier measured, IqBuffer measuredTaps, Taps.Profile paths) {
    carrier = measured;
    profile = paths;
    measuredTaps.copyTo(0, taps, 0, TAPS);
    taken.clear(0, taken.length());
    residual.subtract(carrier, known(), taps, taken);
  }

  /** Puts the preamble back, to be measured again. */
  void restore() {
    residual.restore(origin(), taken);
  }

  /** The role blocks may not be subtracted at the time. */
  void setRole(int role) {
    this.role = role;
    training.writeOpeningAndRole(role, preamble, 0);
  }

  /** Takes the offset and the role of the relay's burst on another antenna; none is subtracted. */
  void follow(Burst lead) {
    // A faint burst has been given an offset already, which may be from a whole frame.
    carrier = faint ? carrier : new Carrier(origin(), lead.cfoCyclesPerSample());
    faint = true;
    follower = true;
    setRole(lead.role());
  }

  /** Writes the header blocks, and returns the whole preamble. */
  Stretch writeHeader(HeaderSpreader spreader, byte[] coded) {
    spreader.spread(training, coded, preamble, HEADER_START);
    return new Stretch(preamble, 0, PREAMBLE_SAMPLES, 0);
  }

  /** Subtracts the role and header blocks as they were written. */
  void complete() {
    knownSamples = PREAMBLE_SAMPLES;
    Stretch rest = new Stretch(preamble, ROLE_START, PREAMBLE_SAMPLES - ROLE_START, ROLE_START);
    residual.subtract(carrier, rest, taps, taken);
  }

  /** Hands the burst to the later stages, after which it is not measured again. */
  void settle() {
    settled = true;
  }

  boolean isSettled() {
    return settled;
  }

  /** Whether the burst is too weak to show its own offset, and was given another's. */
  boolean isFaint() {
    return faint;
  }

  /** Whether it has the role that another antenna found. */
  boolean isFollower() {
    return follower;
  }

  /**
   * Whether both cannot be of one frame: a relay reaches each antenna once, and all at one time.
   */
  boolean excludes(Burst other) {
    return relayId == other.relayId
        && (antenna() == other.antenna() || Math.abs(origin() - other.origin()) > 2 * TAPS);
  }

  /** A despread value for each coded bit of the header; the real parts are the soft bits. */
  IqBuffer header() {
    return header;
  }

  /** The preamble through the taps and the carrier, once it has been measured. */
  IqBuffer asReceived() {
    return taken;
  }

  /** As much of the preamble as is known so far. */
  public Stretch known() {
    return new Stretch(preamble, 0, knownSamples, 0);
  }

  public Residual residual() {
    return residual;
  }

  public int antenna() {
    return residual.antenna();
  }

  public int relayId() {
    return relayId;
  }

  public int role() {
    return role;
  }

  public Training training() {
    return training;
  }

  public Carrier carrier() {
    return carrier;
  }

  public long origin() {
    return carrier.origin();
  }

  public double cfoCyclesPerSample() {
    return carrier.cfoCyclesPerSample();
  }

  public IqBuffer taps() {
    return taps;
  }

  public Taps.Profile profile() {
    return profile;
  }

  /** Received power per data sample. */
  public double power() {
    return profile.power();
  }

  public double firstPath() {
    return profile.firstPath();
  }

  public double lastPath() {
    return profile.lastPath();
  }

  /** The arrival of the first path, to the nearest sample. */
  public long start() {
    return origin() + Math.round(firstPath());
  }
}
