package io.coopsdr.phy.air.internal.acquire;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.FrameCodec;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.frame.Header;
import io.coopsdr.phy.air.internal.frame.HeaderCoder;
import io.coopsdr.phy.air.internal.residual.Taps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sorts bursts into frames by their headers, however far apart they start. A burst too weak for its
 * header to decode waits until another relay's copy helps it or names it.
 */
final class FrameAssembler {
  private static final int MAX_NAMELESS = 32;

  /**
   * Preambles are measured up to this often more if they leave less than this share of the
   * strongest.
   */
  private static final int CLEAN_PASSES = 3;

  private static final double CLEAN_SHARE = 5e-3;

  /** And if the pass before cut it by this factor. */
  private static final double CLEAN_GAIN = 2;

  /** Below this SNR a burst is better served by the offset and role that another antenna sees. */
  private static final double FOLLOWER_SNR = 0.25;

  /** Bursts this close belong together, whatever the skew bound. */
  private static final int TOGETHER_SAMPLES = Taps.TAPS;

  private final AirConfig config;
  private final FrameCodecs codecs;
  private final PreambleReader reader;
  private final Consumer<Burst> recycler;
  private final HeaderCoder headerCoder = new HeaderCoder();
  private final List<Burst> nameless = new ArrayList<>();
  private final List<Burst> named = new ArrayList<>();
  private final float[] pooledLlrs = new float[HeaderCoder.CODED_BITS];

  /** How many of {@link #named} have only just been admitted. */
  private int admitted;

  private @Nullable Header foreign;

  /** The open frames, oldest first. */
  final List<OpenFrame> frames = new ArrayList<>();

  FrameAssembler(
      AirConfig config, FrameCodecs codecs, PreambleReader reader, Consumer<Burst> recycler) {
    this.config = config;
    this.codecs = codecs;
    this.reader = reader;
    this.recycler = recycler;
  }

  void add(List<Burst> bursts) {
    nameless.addAll(bursts);
    named.clear();
    for (Burst burst : bursts) {
      if (nameless.contains(burst)) {
        name(burst);
      }
    }
    for (Burst burst : bursts) {
      if (nameless.contains(burst) && reader.listenBlindly(burst)) {
        name(burst);
      }
    }
    refineNamed();
    // A header that was drowned by those just subtracted may be readable now.
    List<Burst> drowned = nameless.stream().filter(this::sharesPreambleWithNamed).toList();
    if (!drowned.isEmpty()) {
      nameless.removeAll(drowned);
      drowned.forEach(reader::listen);
      add(drowned);
    }
  }

  /** Adds bursts that were found by looking for this very frame. */
  void addTo(OpenFrame frame, List<Burst> bursts) {
    named.clear();
    admit(frame, bursts);
    refineNamed();
  }

  /**
   * Gives a frame that failed the bursts that began with it and whose headers could not be read.
   */
  void adoptNameless(OpenFrame frame) {
    for (Burst burst : List.copyOf(nameless)) {
      if (Math.abs(burst.start() - frame.start()) <= TOGETHER_SAMPLES && !frame.hasLinkOf(burst)) {
        nameless.remove(burst);
        addTo(frame, List.of(burst));
      }
    }
  }

  /** Opens a copy of another's frame, with the nameless bursts that began during it. */
  void load(FrameAssembler from, OpenFrame frame, UnaryOperator<Burst> copier) {
    OpenFrame copy =
        new OpenFrame(frame.header(), Objects.requireNonNull(codecs.of(frame.header())));
    frame.bursts().forEach(burst -> copy.add(copier.apply(burst)));
    frames.add(copy);
    for (Burst burst : from.nameless) {
      if (burst.start() >= frame.start() - TOGETHER_SAMPLES) {
        nameless.add(copier.apply(burst));
      }
    }
  }

  /** Moves a burst that only shares a frame's header into a frame of its own. */
  void separate(OpenFrame frame, Burst burst) {
    frame.bursts().remove(burst);
    frameFor(frame.header(), frame.codec(), List.of(burst), frame).add(burst);
  }

  /** Gives up on nameless bursts that nothing can join any more. */
  void expire(long searchedTo) {
    while (!nameless.isEmpty()
        && (nameless.size() > MAX_NAMELESS || isBeyondSkew(nameless.get(0).start(), searchedTo))) {
      recycler.accept(nameless.remove(0));
    }
  }

  /** Whether no burst still to be found can belong with one that started at {@code start}. */
  boolean isBeyondSkew(long start, long searchedTo) {
    return searchedTo - Acquisition.LOOK_BACK_SAMPLES > start + config.maxSkewSamples();
  }

  /** The first sample that a burst still needs, or {@code otherwise} if that is earlier. */
  long earliestSample(long otherwise) {
    long earliest = otherwise;
    for (int n = 0; n < frames.size(); n++) {
      earliest = Math.min(earliest, frames.get(n).start());
    }
    for (int n = 0; n < nameless.size(); n++) {
      earliest = Math.min(earliest, nameless.get(n).start());
    }
    return earliest;
  }

  /** The last link heard that is not the configured one. */
  @Nullable String foreignLink() {
    return foreign == null ? null : codecs.describeForeign(foreign);
  }

  /** Every new preamble is subtracted by now, so each can be measured without the others. */
  private void refineNamed() {
    if (!named.isEmpty()) {
      refineInTurns();
      frames.forEach(this::shareBetweenAntennas);
    }
    admitted = 0;
  }

  private void shareBetweenAntennas(OpenFrame frame) {
    if (frame.antennasHeard() > 1 && !Collections.disjoint(named, frame.bursts())) {
      for (Burst burst : frame.bursts()) {
        if (!burst.isSettled() && frame.snr(burst) < FOLLOWER_SNR) {
          Burst lead = frame.guideTo(burst.relayId());
          if (lead.antenna() != burst.antenna() && !burst.isFollower()) {
            reader.refineAfter(lead, burst);
          }
        }
      }
    }
  }

  private void refineInTurns() {
    named.sort(Comparator.comparingDouble(burst -> -burst.power()));
    double before = 0;
    for (int pass = admitted > 2 ? 2 : 1; pass > 0; pass--) {
      before = shareLeft(named.get(0));
      named.forEach(reader::refine);
    }
    // On a very clean stream, what the relays leave of each other is all the noise that there is.
    for (int pass = 0; pass < CLEAN_PASSES && named.size() > 1; pass++) {
      double left = shareLeft(named.get(0));
      if (left > CLEAN_SHARE || left > before / CLEAN_GAIN) {
        return;
      }
      before = left;
      named.forEach(reader::refine);
    }
  }

  private static double shareLeft(Burst burst) {
    long from = burst.start() + BurstLayout.BLOCK;
    return burst.residual().power(from, BurstLayout.HEADER_START) / burst.power();
  }

  private void name(Burst burst) {
    Header header = headerCoder.decode(burst.header().i());
    if (header == null) {
      header = headerCoder.decode(pool(burst, TOGETHER_SAMPLES));
    }
    if (header == null) {
      header = headerCoder.decode(pool(burst, skewSamples()));
    }
    if (header == null) {
      header = likeliestOpenHeader(burst);
    }
    if (header == null || !headerCoder.carries(burst.header(), header)) {
      return;
    }
    List<Burst> members = withOneOfEachLink(burst, skewSamples(), header);
    nameless.removeAll(members);
    FrameCodec codec = codecs.of(header);
    if (codec == null) {
      foreign = header;
      members.forEach(recycler);
      return;
    }
    admit(frameFor(header, codec, members, null), members);
  }

  private void admit(OpenFrame frame, List<Burst> members) {
    for (Burst member : members) {
      reader.complete(member, frame.header());
      frame.add(member);
      admitted++;
      for (Burst other : frame.bursts()) {
        // A preamble that was measured under this one is worth measuring again.
        if (preamblesOverlap(other, member) && !other.isSettled() && !named.contains(other)) {
          named.add(other);
        }
      }
    }
  }

  private boolean sharesPreambleWithNamed(Burst burst) {
    return named.stream().anyMatch(other -> preamblesOverlap(burst, other));
  }

  private static boolean preamblesOverlap(Burst one, Burst other) {
    return one.antenna() == other.antenna()
        && Math.abs(one.origin() - other.origin()) < BurstLayout.PREAMBLE_SAMPLES;
  }

  private float[] pool(Burst burst, long withinSamples) {
    Arrays.fill(pooledLlrs, 0);
    for (Burst member : withOneOfEachLink(burst, withinSamples, null)) {
      for (int n = 0; n < pooledLlrs.length; n++) {
        pooledLlrs[n] += member.header().i()[n];
      }
    }
    return pooledLlrs;
  }

  /** A burst and each other link's latest nameless one nearby, with the header if one is given. */
  private List<Burst> withOneOfEachLink(Burst burst, long withinSamples, @Nullable Header header) {
    List<Burst> members = new ArrayList<>(List.of(burst));
    for (int n = nameless.size() - 1; n >= 0; n--) {
      Burst other = nameless.get(n);
      if (Math.abs(other.start() - burst.start()) <= withinSamples
          && members.stream().noneMatch(other::excludes)
          && (header == null || headerCoder.carries(other.header(), header))) {
        members.add(other);
      }
    }
    return members;
  }

  private @Nullable Header likeliestOpenHeader(Burst burst) {
    Header best = null;
    double bestFit = 0;
    for (OpenFrame frame : frames) {
      double fit = headerCoder.likeness(burst.header(), frame.header());
      if (fit > bestFit && hasRoom(frame, burst)) {
        bestFit = fit;
        best = frame.header();
      }
    }
    return best;
  }

  /** The open frame that these bursts fit, one that starts with them before any other. */
  private OpenFrame frameFor(
      Header header, FrameCodec codec, List<Burst> bursts, @Nullable OpenFrame excluded) {
    OpenFrame best = null;
    for (OpenFrame frame : frames) {
      if (frame.header().equals(header)
          && !frame.equals(excluded)
          && bursts.stream().allMatch(burst -> hasRoom(frame, burst))
          && (best == null || Math.abs(frame.start() - bursts.get(0).start()) < TOGETHER_SAMPLES)) {
        best = frame;
      }
    }
    if (best == null) {
      best = new OpenFrame(header, codec);
      frames.add(best);
    }
    return best;
  }

  private boolean hasRoom(OpenFrame frame, Burst burst) {
    return !frame.hasLinkOf(burst) && Math.abs(burst.start() - frame.start()) <= skewSamples();
  }

  private long skewSamples() {
    return (long) config.maxSkewSamples() + TOGETHER_SAMPLES;
  }
}
