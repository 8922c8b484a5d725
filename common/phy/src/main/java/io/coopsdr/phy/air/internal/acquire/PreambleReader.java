package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.BLOCK;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.HEADER_START;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_BLOCKS;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_START;

import io.coopsdr.phy.air.internal.frame.Header;
import io.coopsdr.phy.air.internal.frame.HeaderCoder;
import io.coopsdr.phy.air.internal.frame.HeaderSpreader;
import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;

/** Measures a burst's offset and taps on its preamble, reads the rest of it, and subtracts it. */
final class PreambleReader {
  private static final int AFTER_OPENING = PREAMBLE_SAMPLES - ROLE_START;
  private static final int HEADER_SAMPLES = PREAMBLE_SAMPLES - HEADER_START;
  private static final int CONSTELLATION_POINTS = 256;

  /** A relay most often plays its own role. */
  private static final double OWN_ROLE_NATS = 4;

  /** And its channel has seldom turned since it was measured. */
  private static final double TURNED_NATS = 4;

  private final Sounder sounder;
  private final int roles;
  private final Taps algebra = new Taps();
  private final HeaderSpreader spreader = new HeaderSpreader();
  private final HeaderCoder headerCoder = new HeaderCoder();
  private final IqBuffer matched = new IqBuffer(HeaderSpreader.MATCHED_SAMPLES);
  private final IqBuffer taps = new IqBuffer(Taps.TAPS);
  private final BlindRake blindRake = new BlindRake();
  private final IqBuffer blindValues = new IqBuffer(HeaderCoder.CODED_BITS);
  private final IqBuffer product = new IqBuffer(1);

  /** {@code roles} is how many a relay may choose from, or 0 if each keeps its own. */
  PreambleReader(Sounder sounder, int roles) {
    this.sounder = sounder;
    this.roles = roles;
  }

  /** Reads the role, and the header's soft bits. */
  void listen(Burst burst) {
    readRole(burst);
    rake(burst, HEADER_START, HEADER_SAMPLES);
    double noise = noiseUnder(burst, HEADER_START, HEADER_SAMPLES);
    spreader.despread(burst.training(), matched, noise, burst.header());
    headerCoder.align(burst.header());
  }

  /** Reads a header anew without the opening's taps, and says whether its check then holds. */
  boolean listenBlindly(Burst burst) {
    if (burst.isFaint()) {
      return false;
    }
    blindRake.read(burst, blindValues);
    boolean holds = headerCoder.align(blindValues);
    if (holds) {
      blindValues.copyTo(0, burst.header(), 0, HeaderCoder.CODED_BITS);
    }
    return holds;
  }

  /** Writes the header blocks into a burst, and returns its whole preamble. */
  Stretch writeHeader(Burst burst, Header header) {
    return burst.writeHeader(spreader, headerCoder.encode(header.pack()));
  }

  /** Subtracts the role and header blocks, now that they are known. */
  void complete(Burst burst, Header header) {
    writeHeader(burst, header);
    burst.complete();
  }

  /** Measures again on the whole preamble, with whatever else has been subtracted since. */
  void refine(Burst burst) {
    burst.restore();
    if (!burst.isFollower()) {
      readRole(burst);
    }
    measure(burst);
  }

  /** Measures again on the carrier and role that a better antenna has found for the same relay. */
  void refineAfter(Burst lead, Burst burst) {
    burst.restore();
    burst.follow(lead);
    measure(burst);
  }

  /** The header's symbols plus the noise that is left on them after combining the bursts. */
  IqBuffer constellation(OpenFrame frame) {
    Header header = frame.header();
    List<Burst> bursts = frame.bursts();
    boolean weighted = frame.antennasHeard() > 1;
    IqBuffer points =
        HeaderSpreader.symbols(headerCoder.encode(header.pack()), CONSTELLATION_POINTS);
    double power = bursts.stream().mapToDouble(weighted ? frame::snr : Burst::power).sum();
    for (Burst burst : bursts) {
      rake(burst, HEADER_START, HEADER_SAMPLES);
      spreader.addTones(
          burst.training(),
          matched,
          (weighted ? 1 / frame.noisePower(burst.antenna()) : 1) / power,
          points);
    }
    return points;
  }

  /** Measures a burst whose preamble is in the stream, and subtracts what is known of that. */
  void measure(Burst burst) {
    Carrier carrier = sounder.measure(burst, taps);
    burst.subtract(carrier, taps, algebra.describe(burst.training().openingCorrelation, taps));
  }

  private void rake(Burst burst, int position, int length) {
    burst.residual().matchedFilter(burst.carrier(), burst.taps(), position, length, matched);
  }

  private void readRole(Burst burst) {
    if (roles > 1) {
      int length = ROLE_BLOCKS * BLOCK;
      rake(burst, ROLE_START, length);
      double noise = noiseUnder(burst, ROLE_START, AFTER_OPENING);
      double best = Double.NEGATIVE_INFINITY;
      for (int role = 0; role < roles; role++) {
        Samples.dot(matched, 0, burst.training().roles, role * length, length, product, 0);
        double turned = 2 * Math.sqrt(Samples.energy(product, 0, 1)) / noise - TURNED_NATS;
        double nats =
            Math.max(2 * product.i()[0] / noise, turned)
                + (role == burst.relayId() - 1 ? OWN_ROLE_NATS : 0);
        if (nats > best) {
          best = nats;
          burst.setRole(role);
        }
      }
    }
  }

  /** What else is in a stretch that still holds the burst. */
  private double noiseUnder(Burst burst, int position, int length) {
    double total = burst.residual().power(burst.start() + position, length);
    return Math.max(total - burst.power(), 0.1 * Math.max(total, burst.power()));
  }
}
