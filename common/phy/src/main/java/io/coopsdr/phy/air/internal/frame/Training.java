package io.coopsdr.phy.air.internal.frame;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.BLOCK;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.HEADER_BLOCKS;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PILOT_SAMPLES;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_BLOCKS;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.ROLE_START;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.SIGNATURE_BLOCKS;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.SIGNATURE_START;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One relay's known waveforms, at unit power. They are shared, so nobody may write to them. */
public final class Training {
  static final int MAX_RELAYS = 8;

  /** Tones of a block: ±1 to ±26 of 64. */
  static final int TONES = 52;

  /** The chirp fills bins ±1 to ±53 of 128. */
  public static final int CHIRP_EDGE = 53;

  private static final int PILOT_PATTERNS = 8;

  /** One from each odd class modulo 16, which keeps any two chirps 12 dB apart or more. */
  private static final int[] ROOTS = {11, -11, 23, -23, 19, -19, 47, -47};

  private static final Map<Integer, Training> KNOWN = new ConcurrentHashMap<>();

  /** A carrier offset of one bin moves the chirp's correlation peak by -root samples. */
  public final int root;

  public final IqBuffer chirpSpectrum = new IqBuffer(CHIRP_PERIOD);

  /** The chirp and the signature, which do not depend on the frame. */
  public final IqBuffer opening = new IqBuffer(ROLE_START);

  /** The role blocks of every role in turn. */
  public final IqBuffer roles = new IqBuffer(MAX_RELAYS * ROLE_BLOCKS * BLOCK);

  /** The chip that covers each of the header's real and imaginary parts: ±1. */
  final float[] headerCover = new float[HEADER_BLOCKS * TONES * 2];

  public final IqBuffer pilots = new IqBuffer(PILOT_PATTERNS * PILOT_SAMPLES);
  public final Autocorrelation openingCorrelation = new Autocorrelation();
  public final Autocorrelation pilotCorrelation = new Autocorrelation();

  private Training(int relayId) {
    root = ROOTS[relayId - 1];
    writeChirp();
    Lcg random = new Lcg(relayId);
    Fft fft = new Fft(BLOCK);
    for (int b = 0; b < SIGNATURE_BLOCKS; b++) {
      writeBlock(random, fft, opening, SIGNATURE_START + b * BLOCK);
    }
    for (int at = 0; at < roles.length(); at += BLOCK) {
      writeBlock(random, fft, roles, at);
    }
    for (int n = 0; n < headerCover.length; n++) {
      headerCover[n] = 2 * random.next(2) - 1;
    }
    for (int at = 0; at < pilots.length(); at += PILOT_SAMPLES) {
      writeBlock(random, fft, pilots, at + PILOT_SAMPLES - BLOCK);
      pilots.copyTo(at + BLOCK, pilots, at, PILOT_SAMPLES - BLOCK);
    }
    openingCorrelation.measure(opening, 0, ROLE_START);
    pilotCorrelation.measure(pilots, 0, pilots.length());
  }

  public static Training of(int relayId) {
    return KNOWN.computeIfAbsent(relayId, Training::new);
  }

  /** The FFT bin of a block's tone, tones counting up from the lowest frequency. */
  static int bin(int tone) {
    return tone < TONES / 2 ? BLOCK - TONES / 2 + tone : tone - TONES / 2 + 1;
  }

  /** Where the pilot block that follows a segment lies in {@link #pilots}. */
  public static int pilotOffset(int segment) {
    return segment % PILOT_PATTERNS * PILOT_SAMPLES;
  }

  /** Writes everything that comes before the header. */
  public void writeOpeningAndRole(int role, IqBuffer out, int offset) {
    opening.copyTo(0, out, offset, ROLE_START);
    roles.copyTo(role * ROLE_BLOCKS * BLOCK, out, offset + ROLE_START, ROLE_BLOCKS * BLOCK);
  }

  /** X[k] = exp(-jπ root k² / 128). */
  private void writeChirp() {
    for (int k = -CHIRP_EDGE; k <= CHIRP_EDGE; k++) {
      if (k != 0) {
        double angle = -Math.PI * root * k * k / CHIRP_PERIOD;
        chirpSpectrum.i()[Math.floorMod(k, CHIRP_PERIOD)] = (float) Math.cos(angle);
        chirpSpectrum.q()[Math.floorMod(k, CHIRP_PERIOD)] = (float) Math.sin(angle);
      }
    }
    Fft fft = new Fft(CHIRP_PERIOD);
    for (int at = 0; at < SIGNATURE_START; at += CHIRP_PERIOD) {
      fft.inverse(chirpSpectrum, 0, opening, at);
    }
    Samples.scale(opening, 0, SIGNATURE_START, (float) (1 / Math.sqrt(2 * CHIRP_EDGE)));
  }

  private static void writeBlock(Lcg random, Fft fft, IqBuffer out, int offset) {
    float level = (float) (1 / Math.sqrt(2 * TONES));
    IqBuffer spectrum = new IqBuffer(BLOCK);
    for (int tone = 0; tone < TONES; tone++) {
      spectrum.i()[bin(tone)] = level * (2 * random.next(2) - 1);
      spectrum.q()[bin(tone)] = level * (2 * random.next(2) - 1);
    }
    fft.inverse(spectrum, 0, out, offset);
  }
}
