package io.coopsdr.tx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.SendingPart;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.Feed;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;

/** Fills the source's slots with its feed's frames, and then marks the end of the session. */
final class Source implements Role {
  /** The end is marked this many times, spread over a time longer than most fades. */
  private static final int END_FRAMES = 16;

  private static final double END_SPACING_SECONDS = 0.03;
  private static final double IDLE_SPACING_SECONDS = 1;

  private final Supervision supervision;
  private final Feed feed;
  private final int session;
  private final long frameLimit;
  private final SendingPart sender = new SendingPart();
  private Schedule schedule;
  private WifiRate rate;
  private long nowSample;
  private long nextSlot = -1;
  private long firstTrafficSample;
  private long trafficEndSample;
  private long lastFrameSample = Long.MIN_VALUE / 2;
  private int sequence;
  private long framesSent;
  private int endsSent;

  Source(Supervision supervision) throws IOException {
    this.supervision = supervision;
    Config config = supervision.config();
    schedule = new Schedule(config);
    rate = config.get(LinkKeys.RATE);
    session =
        config.find(TrafficKeys.SESSION).orElse(ThreadLocalRandom.current().nextLong()).intValue();
    frameLimit = config.find(TrafficKeys.FRAMES).filter(n -> n > 0).orElse(Long.MAX_VALUE);
    feed = Traffic.feed(config);
  }

  @Override
  public Runnable rehearsal(Config config) {
    return SendingPart.rehearsal(config);
  }

  @Override
  public void configure(Config config, Radio radio) {
    if (nextSlot >= 0 && LinkKeys.mode(config) != schedule.air().mode()) {
      nextSlot =
          Math.max(nextSlot, schedule.resumeSample(nowSample, lastFrameSample, radio.timing()));
    }
    schedule = new Schedule(config);
    schedule.checkJitter(radio.timing());
    rate = config.get(LinkKeys.RATE);
  }

  @Override
  public void process(RxBlock block, Radio radio) throws IOException {
    if (block.count() == 0) {
      return;
    }
    nowSample = block.endSample();
    long period = schedule.periodSamples();
    long earliest = nowSample + radio.timing().leadSamples();
    long horizon = earliest + Math.max(schedule.leadSamples(), block.count());
    if (nextSlot < 0) {
      nextSlot = horizon;
    } else if (nextSlot < earliest) {
      // Slots lost in a gap are passed over whole, so that the relays' answers still fall between.
      nextSlot += (earliest - nextSlot + period - 1) / period * period;
    }
    for (; nextSlot <= horizon && endsSent < END_FRAMES; nextSlot += period) {
      fillSlot(radio);
    }
  }

  private void fillSlot(Radio radio) throws IOException {
    long quietSamples = nextSlot - lastFrameSample;
    if (endsSent > 0 || framesSent == frameLimit || feed.isFinished()) {
      if (quietSamples >= schedule.samples(END_SPACING_SECONDS)) {
        send(radio, new LinkFrame(LinkFrame.Type.END, session, sequence, feed.endBody()));
        endsSent++;
      }
      return;
    }
    byte[] body = feed.next();
    if (body.length > 0) {
      send(radio, new LinkFrame(feed.type(), session, sequence++, body));
      firstTrafficSample = framesSent++ == 0 ? nextSlot : firstTrafficSample;
      trafficEndSample = nextSlot + schedule.periodSamples();
    } else if (quietSamples >= schedule.samples(IDLE_SPACING_SECONDS)) {
      send(radio, new LinkFrame(LinkFrame.Type.IDLE, session, sequence++, body));
    }
  }

  private void send(Radio radio, LinkFrame frame) throws IOException {
    sender.send(frame, rate, radio, nextSlot);
    lastFrameSample = nextSlot;
  }

  /** It stays until its last frame has been relayed, since an emulator's clock may need it. */
  @Override
  public boolean isDone() {
    return endsSent == END_FRAMES && nowSample >= lastFrameSample + schedule.settlingSamples();
  }

  @Override
  public void finish() throws IOException {
    if (endsSent == 0 && feed.plannedFrames().isPresent()) {
      throw new IOException(
          "stopped after " + framesSent + " of " + feed.plannedFrames().getAsLong() + " frames");
    }
    supervision.conclude("sent " + framesSent + " frames");
  }

  @Override
  public void report(ObjectNode status) {
    status.put("frames_sent", framesSent);
    long planned = Math.min(frameLimit, feed.plannedFrames().orElse(Long.MAX_VALUE));
    if (planned < Long.MAX_VALUE) {
      status.put("frames_planned", planned);
    }
    status.put("air_seconds", (trafficEndSample - firstTrafficSample) / schedule.sampleRateHz());
    feed.report(status);
  }

  @Override
  public void close() throws IOException {
    feed.close();
  }
}
