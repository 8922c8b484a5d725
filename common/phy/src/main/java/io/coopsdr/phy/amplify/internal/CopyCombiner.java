package io.coopsdr.phy.amplify.internal;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.channel.internal.CarrierFit;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The destination of amplifying relays, each of which has a slot. Every copy is first read alone.
 * If none is good, the slots are laid over each other and read as if they were antennas: each has
 * its compound channel and its noise, the relay's included, estimated from the source's preamble,
 * and counts in the ratio of the two. One copy that was found places those too weak to be found.
 */
public final class CopyCombiner implements StreamReceiver {
  /**
   * Frames are closed at multiples of this index, so that the cut of the stream does not matter.
   */
  private static final int STEP = 1024;

  /** Samples around a copy, and how far the combined frame may start from its place. */
  private static final int MARGIN = 256;

  private final Slots slots;
  private final int firstSender;
  private final BiConsumer<WifiFrame, List<RelayEstimate>> listener;
  private final Tags tags;
  private final List<Past> pasts;
  private final WifiReceiver single;
  private final WifiReceiver joint;
  private final List<IqBuffer> branches;
  private final List<WifiFrame> combined = new ArrayList<>();
  private final List<Copies> open = new ArrayList<>();
  private long jointPosition;
  private long lastClosedOrigin = Long.MIN_VALUE / 2;

  /** The copies of one frame by their senders, and when the source began it. */
  private record Copies(long origin, double cfo, Map<Integer, WifiFrame> found) {}

  /**
   * @param direct whether the source's own frame is used too
   * @param listener gets each frame after its last slot, with the relays that were found; a good
   *     direct copy comes at once and without any
   */
  public CopyCombiner(
      Slots slots,
      boolean direct,
      int antennas,
      BiConsumer<WifiFrame, List<RelayEstimate>> listener) {
    this.slots = slots;
    this.listener = listener;
    firstSender = direct ? Tags.SOURCE : 1;
    tags = new Tags(slots.relays());
    long span = slots.delaySamples(slots.relays(), 0) - slots.delaySamples(firstSender, 0);
    int capacity =
        Math.toIntExact(
            span + slots.frameSamples() + 2 * slots.guardSamples() + Past.REPORT_DELAY_SAMPLES);
    pasts = Stream.generate(() -> new Past(capacity)).limit(antennas).toList();
    branches =
        Stream.generate(() -> new IqBuffer(slots.frameSamples() + 2 * MARGIN))
            .limit((slots.relays() + 1L - firstSender) * antennas)
            .toList();
    single = new WifiReceiver(antennas, this::onCopy);
    joint = new WifiReceiver(branches.size(), combined::add);
    single.keepConstellation(true);
    joint.keepConstellation(true);
  }

  private void onCopy(WifiFrame copy) {
    int sender = tags.senderOf(copy, pasts);
    if (sender < firstSender) {
      return;
    } else if (sender == Tags.SOURCE && copy.fcsOk()) {
      listener.accept(copy, List.of());
    }
    long origin = copy.startSample() - slots.delaySamples(sender, copy.cfo());
    if (!copy.fcsOk() && isSameFrame(origin, lastClosedOrigin)) {
      return;
    }
    Copies copies =
        open.stream()
            .filter(other -> isSameFrame(origin, other.origin()))
            .findFirst()
            .orElseGet(() -> open(origin, copy.cfo()));
    copies.found().merge(sender, copy, (first, second) -> first.fcsOk() ? first : second);
  }

  private Copies open(long origin, double cfo) {
    Copies copies = new Copies(origin, cfo, new TreeMap<>());
    open.add(copies);
    open.sort(Comparator.comparingLong(Copies::origin));
    return copies;
  }

  private boolean isSameFrame(long origin, long other) {
    return Math.abs(origin - other) <= slots.guardSamples() + slots.frameSamples() / 2;
  }

  private long dueSample(Copies copies) {
    long last = copies.origin() + slots.delaySamples(slots.relays(), copies.cfo());
    return last + slots.frameSamples() + slots.guardSamples() + STEP;
  }

  private void closeUpTo(long index) {
    while (!open.isEmpty() && dueSample(open.get(0)) <= index) {
      close(open.remove(0));
    }
  }

  private void close(Copies copies) {
    lastClosedOrigin = copies.origin();
    Map<Integer, WifiFrame> found = copies.found();
    WifiFrame best =
        found.values().stream()
            .max(Comparator.comparing(WifiFrame::fcsOk).thenComparingDouble(WifiFrame::snrDb))
            .orElseThrow();
    List<RelayEstimate> relays = estimates(found);
    if (best.fcsOk() && relays.isEmpty()) {
      return;
    }
    WifiFrame frame = best.fcsOk() ? best : combine(copies, best).orElse(best);
    double snr = found.values().stream().mapToDouble(copy -> Math.pow(10, copy.snrDb() / 10)).sum();
    listener.accept(
        new WifiFrame(
            firstRelayed(found).orElse(best).startSample(),
            best.endSample(),
            frame.rate(),
            frame.psdu(),
            frame.fcsOk(),
            Math.max(frame.snrDb(), 10 * Math.log10(snr)),
            frame.cfo(),
            frame.channel(),
            frame.constellation(),
            frame.codedLlrs()),
        relays);
  }

  private static Optional<WifiFrame> firstRelayed(Map<Integer, WifiFrame> found) {
    return found.entrySet().stream()
        .filter(copy -> copy.getKey() != Tags.SOURCE)
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** What each relay's copy shows of its two hops together. */
  private static List<RelayEstimate> estimates(Map<Integer, WifiFrame> found) {
    long first = firstRelayed(found).map(WifiFrame::startSample).orElse(0L);
    List<RelayEstimate> relays = new ArrayList<>();
    found.forEach(
        (id, copy) -> {
          if (id != Tags.SOURCE) {
            int delay = (int) (copy.startSample() - first);
            IqBuffer taps = CarrierFit.taps(copy.channel());
            relays.add(
                new RelayEstimate(
                    id,
                    id - 1,
                    delay,
                    copy.cfo(),
                    copy.snrDb(),
                    taps,
                    delay + CarrierFit.FIRST_DELAY));
          }
        });
    return relays;
  }

  private Optional<WifiFrame> combine(Copies copies, WifiFrame strongest) {
    if (firstSender == slots.relays()) {
      return Optional.empty();
    }
    int count = branches.get(0).length();
    int branch = 0;
    for (int sender = firstSender; sender <= slots.relays(); sender++) {
      WifiFrame copy = copies.found().get(sender);
      long start =
          copy != null
              ? copy.startSample()
              : copies.origin() + slots.delaySamples(sender, strongest.cfo());
      for (Past past : pasts) {
        past.read(start - MARGIN, branches.get(branch++), 0, count);
      }
    }
    long expected = jointPosition + MARGIN;
    combined.clear();
    joint.push(branches, 0, count);
    // The gap ends whatever frame is still open, and makes the next one a new stream.
    joint.skip(Past.REPORT_DELAY_SAMPLES);
    jointPosition += count + Past.REPORT_DELAY_SAMPLES;
    return combined.stream()
        .filter(frame -> Math.abs(frame.startSample() - expected) < MARGIN)
        .max(Comparator.comparing(WifiFrame::fcsOk));
  }

  @Override
  public int antennas() {
    return pasts.size();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    push(List.of(samples), offset, count);
  }

  @Override
  public void push(List<IqBuffer> streams, int offset, int count) {
    if (streams.size() != antennas()) {
      throw new IllegalArgumentException(
          streams.size() + " streams for " + antennas() + " antennas");
    }
    for (int done = 0; done < count; ) {
      int part = (int) Math.min(count - done, STEP - position() % STEP);
      for (int antenna = 0; antenna < antennas(); antenna++) {
        pasts.get(antenna).push(streams.get(antenna), offset + done, part);
      }
      single.push(streams, offset + done, part);
      done += part;
      if (position() % STEP == 0) {
        closeUpTo(position());
      }
    }
  }

  private long position() {
    return pasts.get(0).end();
  }

  @Override
  public void skip(long count) {
    single.skip(count);
    closeUpTo(position() + count);
    pasts.forEach(past -> past.skip(count));
  }

  @Override
  public void flush() {
    single.flush();
    closeUpTo(Long.MAX_VALUE);
  }

  @Override
  public List<Interference> takeInterference() {
    return single.takeInterference();
  }
}
