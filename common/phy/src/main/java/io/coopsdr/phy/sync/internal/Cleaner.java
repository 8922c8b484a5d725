package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.sync.Interference;
import java.util.List;

/**
 * Takes tones, clicks, narrow signals and neighbours out of one antenna's stream. Every sample
 * keeps its index, DC stays, and samples that are not finite or absurdly large become zero.
 *
 * <p>A clean stream passes unchanged and at once. Output waits only while a loud sample or a sudden
 * narrow signal is being judged, and by {@link BandFilter#DELAY} while the filter is in the path.
 * What turns out to have been spoilt is delivered again. Everything is decided at the ends of
 * epochs, so nothing depends on how the input is cut.
 */
public final class Cleaner {
  static final int EPOCH = 256;

  /** The share of an epoch's mean that goes into the lasting DC. */
  static final float DC_STEP = 1f / 32;

  private static final IqBuffer SILENCE = new IqBuffer(EPOCH);

  /** How far a change reaches back before the epoch in which it was first suspected. */
  private static final int ARREARS = 2 * EPOCH;

  /** The furthest that {@link Sink#rewind} goes back. */
  public static final int MAX_REWIND = ARREARS + Watch.SUSPECT_EPOCHS * EPOCH;

  /** How often the filter's bands are tested for being plain tones. */
  private static final int TONE_SEARCH_EPOCHS = 32;

  /** Where the cleaned stream goes. */
  public interface Sink {
    /**
     * Takes samples that start no later than the last ones ended. Any that it has had already are
     * small corrections, and replace the old.
     */
    void accept(long index, IqBuffer samples, int offset, int count);

    /** Says that the samples from {@code index} on were spoilt, and will come again. */
    void rewind(long index);
  }

  private final Sink sink;
  private final Recent recent = new Recent();
  private final Findings findings = new Findings();
  private final Watch watch = new Watch(recent);
  private final ClickRemover clicks = new ClickRemover(findings);
  private final BandFilter filter = new BandFilter(recent, clicks, findings);
  private final ToneCanceller tones = new ToneCanceller(recent, filter, findings);
  private long origin;
  private long end;
  private long epochStart;
  private long delivered;
  private long settled;
  private boolean filtering;

  /** Whether a loud sample waits to be judged. */
  private boolean gated;

  /** The DC before the present suspicion. */
  private float quietDcI;

  private float quietDcQ;

  public Cleaner(Sink sink) {
    this.sink = sink;
    restart(0);
  }

  /** Starts afresh: the next sample has this index. What was held back is dropped. */
  public void restart(long index) {
    origin = index;
    end = index;
    epochStart = index;
    delivered = index;
    settled = index;
    filtering = false;
    gated = false;
    quietDcI = 0;
    quietDcQ = 0;
    recent.restart(index);
    watch.restart();
    filter.forget();
    tones.forget();
  }

  /** The index after the latest sample pushed. */
  public long end() {
    return end;
  }

  /** How many more samples end the epoch. Only the last of them can change what was delivered. */
  public int samplesLeftInEpoch() {
    return EPOCH - (int) (end - epochStart);
  }

  /** No sample before this index will be delivered again. */
  public long settled() {
    return settled;
  }

  /** What was found since the last call, strongest first. */
  public List<Interference> takeFindings() {
    return findings.take();
  }

  public void push(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; ) {
      int place = (int) (end - epochStart);
      int part = Math.min(count - done, EPOCH - place);
      Samples.sanitize(samples, offset + done, recent.samples(), recent.offset(end), part);
      tones.subtract(end, place, part);
      done += part;
      end += part;
      if (!filtering && !gated) {
        deliverUntilLoud(end - part);
      }
      if (place + part == EPOCH) {
        endEpoch();
      }
    }
  }

  /** Pushes zeros for samples that were not received. */
  public void pushSilence(int count) {
    for (int left = count; left > 0; left -= EPOCH) {
      push(SILENCE, 0, Math.min(left, EPOCH));
    }
    findings.discount(count);
  }

  /**
   * Delivers what is held back, as well as it can be cleaned without what follows. Nothing else
   * changes: if the stream goes on, those samples come again.
   */
  public void flush() {
    if (delivered == end) {
      return;
    }
    long from = Math.max(origin, epochStart - Recent.KEPT);
    Store store = new Store();
    store.restart(from);
    Cleaner rest = new Cleaner(store);
    rest.restart(from);
    rest.push(recent.samples(), recent.offset(from), (int) (end - from));
    IqBuffer silence = new IqBuffer(EPOCH);
    Samples.addConstant(silence, 0, watch.dcI(), watch.dcQ(), silence, 0, EPOCH);
    while (rest.settled < end) {
      rest.push(silence, 0, EPOCH);
    }
    sink.accept(delivered, store.samples(), store.offset(delivered), (int) (end - delivered));
  }

  private void deliverUntilLoud(long from) {
    long loud = watch.firstLoud(from, end);
    gated = loud < end;
    if (!watch.isAlarmed()) {
      deliver(loud);
    }
  }

  private void deliver(long limit) {
    if (limit > delivered) {
      long from = delivered;
      delivered = limit;
      sink.accept(from, recent.samples(), recent.offset(from), (int) (limit - from));
    }
  }

  private void endEpoch() {
    findings.addEpoch();
    if (filtering) {
      filterEpoch();
    } else {
      passEpoch();
    }
    tones.predict();
    epochStart = end;
    recent.reserveEpoch(end);
  }

  private void passEpoch() {
    boolean changed = tones.follow(end);
    boolean looked = gated;
    if (gated) {
      removeClicks();
    } else {
      watch.learn(end);
    }
    if (watch.probe(end)) {
      changed |= tones.search(end, (int) (end - settled), false);
      changed |= filter.survey(end);
      watch.endSuspicion(changed);
    }
    if (changed) {
      sink.rewind(settled);
      delivered = settled;
    }
    if (filter.isNeeded(end)) {
      startFilter();
      return;
    }
    long loud = looked ? watch.firstLoud(end - ClickRemover.MARGIN, end) : end;
    gated = loud < end;
    if (!watch.isAlarmed()) {
      deliver(loud);
    }
    if (watch.suspectEpochs() == 0) {
      settled = Math.max(settled, end - ARREARS);
      quietDcI += DC_STEP * (watch.dcI() - quietDcI);
      quietDcQ += DC_STEP * (watch.dcQ() - quietDcQ);
      findings.addBackground(watch.level());
    }
  }

  private void removeClicks() {
    long from = end - ClickRemover.SPAN;
    if (clicks.lookAroundDc(recent.samples(), recent.offset(from))) {
      long first = from + clicks.remove(recent.samples(), recent.offset(from), null, null);
      delivered = Math.max(settled, Math.min(delivered, first));
    }
    watch.learn(clicks.dcI(), clicks.dcQ(), clicks.level());
  }

  private void startFilter() {
    filtering = true;
    watch.endSuspicion(true);
    filter.start(delivered, quietDcI, quietDcQ);
    deliverFiltered();
  }

  private void filterEpoch() {
    watch.learn(end);
    boolean changed = tones.follow(end);
    if ((end - origin) / EPOCH % TONE_SEARCH_EPOCHS == 0) {
      changed |= tones.search(end, EPOCH, true);
    }
    if (changed) {
      filter.touch();
    }
    deliverFiltered();
    if (!filter.isNeeded(end)) {
      // The next epoch's look for clicks takes over what the filter had not seen.
      filtering = false;
      gated = true;
    }
  }

  private void deliverFiltered() {
    while (delivered < end - BandFilter.DELAY) {
      long from = delivered;
      delivered += EPOCH;
      settled = delivered;
      sink.accept(from, filter.next(), 0, EPOCH);
    }
  }
}
