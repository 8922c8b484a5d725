package io.coopsdr.phy.air.internal.acquire;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Moves the search along the antennas' streams, and says when each frame is due to be decoded,
 * tried again and reported. It acts only between search steps, so its results depend on the samples
 * alone.
 */
public final class Acquisition {
  /** A step reads no further than this before its position. */
  public static final int LOOK_BACK_SAMPLES = 1536;

  /** A step reads no further than this beyond its position. */
  private static final int LOOK_AHEAD_SAMPLES = 4608;

  private final int relays;
  private final List<Residual> antennas;
  private final Sounder sounder;
  private final PreambleReader reader;
  private final List<BurstFinder> finders;
  private final FrameAssembler assembler;
  private final List<OpenFrame> frames;
  private final ChirpWatch watch = new ChirpWatch();
  private long searchedTo;

  public Acquisition(AirConfig config, List<Residual> antennas, Sounder sounder) {
    relays = config.relays();
    this.antennas = antennas;
    this.sounder = sounder;
    reader = new PreambleReader(sounder, config.scheme().regroups() ? relays : 0);
    finders =
        antennas.stream().map(each -> new BurstFinder(each, sounder, reader, relays)).toList();
    assembler = new FrameAssembler(config, new FrameCodecs(config), reader, this::recycle);
    frames = assembler.frames;
  }

  /** Starts on a new stretch of stream; no frame may be open. */
  public void restart(long position) {
    searchedTo = position;
    assembler.expire(Long.MAX_VALUE);
    finders.forEach(finder -> finder.forgetBefore(Long.MAX_VALUE));
  }

  /** Searches one step further, if streams that end at this sample allow it. */
  public boolean step(long end) {
    assembler.expire(searchedTo);
    for (int n = 0; n < finders.size(); n++) {
      finders.get(n).forgetBefore(firstNeededSample());
    }
    if (searchedTo + LOOK_AHEAD_SAMPLES > end) {
      return false;
    }
    int busy = watch.busyRelays(frames, antennas, searchedTo);
    if (Integer.bitCount(busy) < relays) {
      search(searchedTo, busy);
    }
    searchedTo += Sounder.STEP_SAMPLES;
    return true;
  }

  /** The oldest frame that is whole, and has gained a burst or lost an interferer, if any. */
  public @Nullable OpenFrame nextDue() {
    for (int n = 0; n < frames.size(); n++) {
      OpenFrame frame = frames.get(n);
      if (frame.isWorthTrying() && frame.isWhole(searchedTo)) {
        frame.handOver();
        return frame;
      }
    }
    return null;
  }

  /** Notes that a frame is decoded, and that its bursts are out of any other frame's way. */
  public void delivered(OpenFrame frame) {
    frame.delivered(frames);
  }

  public boolean overlapsAnother(OpenFrame frame) {
    return frames.stream().anyMatch(frame::overlaps);
  }

  /** Moves a burst that only shares a frame's header into a frame of its own. */
  public void separate(OpenFrame frame, Burst burst) {
    assembler.separate(frame, burst);
  }

  /**
   * With the best guess of a failed frame subtracted, a weaker relay may show beneath it.
   *
   * @param cfoCyclesPerSample the best knowledge of each of its bursts' offsets
   */
  public void searchUnder(OpenFrame frame, ToDoubleFunction<Burst> cfoCyclesPerSample) {
    int links = relays * finders.size();
    if (frame.bursts().size() < links && !frame.searchedAgain) {
      frame.searchedAgain = true;

      assembler.adoptNameless(frame);
      finders.forEach(finder -> assembler.addTo(frame, finder.beside(frame, cfoCyclesPerSample)));
      long end = Math.min(frame.end(), searchedTo - Sounder.STEP_SAMPLES);
      for (long at = frame.start();
          at < end && frame.bursts().size() < links;
          at += Sounder.STEP_SAMPLES) {
        search(at, 0);
      }
    }
  }

  /** Whether the search has passed a sample, and every burst found has been worked on. */
  public boolean hasCaughtUp(long sample) {
    return searchedTo >= sample && frames.stream().noneMatch(OpenFrame::isWorthTrying);
  }

  /**
   * The oldest frame if nothing can change it any more, or in any case at the end of the stream.
   */
  public @Nullable OpenFrame finished(boolean endOfStream) {
    return !frames.isEmpty() && (endOfStream || isFinished(frames.get(0))) ? frames.get(0) : null;
  }

  /** Forgets a frame. Its bursts stay valid until the next search. */
  public void close(OpenFrame frame) {
    frame.bursts().forEach(this::recycle);
    frames.remove(frame);
  }

  /**
   * Drops all that it has for a copy of another's frame, with the stream and the finds around it.
   */
  public void load(Acquisition from, OpenFrame frame) {
    List.copyOf(frames).forEach(this::close);
    restart(from.searchedTo);
    long first = frame.start() - LOOK_BACK_SAMPLES;
    for (int n = 0; n < finders.size(); n++) {
      antennas.get(n).load(from.antennas.get(n), first);
      finders.get(n).recall(from.finders.get(n), first);
    }
    assembler.load(from.assembler, frame, burst -> finders.get(burst.antenna()).copyOf(burst));
  }

  /** Whether no other frame is open, and this one has had its attempts. */
  public boolean holdsOnly(OpenFrame frame) {
    return frames.size() == 1 && !frame.isWorthTrying();
  }

  /** The header's symbols plus the noise that is left on them after combining the bursts. */
  public IqBuffer constellation(OpenFrame frame) {
    return reader.constellation(frame);
  }

  public long firstNeededSample() {
    return assembler.earliestSample(searchedTo) - LOOK_BACK_SAMPLES;
  }

  /** The last link heard that is not the configured one. */
  public @Nullable String foreignLink() {
    return assembler.foreignLink();
  }

  private void search(long position, int busyRelays) {
    for (int n = 0; n < finders.size(); n++) {
      finders.get(n).beginStep(busyRelays);
    }
    sounder.search(antennas, position, finders);
    for (int n = 0; n < finders.size(); n++) {
      BurstFinder finder = finders.get(n);
      for (List<Burst> found = finder.endStep(position);
          !found.isEmpty();
          found = finder.companions()) {
        assembler.add(found);
        // A frame may begin with a burst that waited for its name, and must not outstay the skew.
        frames.sort(Comparator.comparingLong(OpenFrame::start));
      }
    }
  }

  private boolean isFinished(OpenFrame frame) {
    return !frame.isWorthTrying()
        && (frame.relaysHeard() == relays || assembler.isBeyondSkew(frame.start(), searchedTo))
        && (frame.crcOk()
            || frames.stream().noneMatch(other -> other.isWorthTrying() && other.overlaps(frame)));
  }

  private void recycle(Burst burst) {
    finders.get(burst.antenna()).recycle(burst);
  }
}
