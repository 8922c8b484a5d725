package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.wire.Encoding;
import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.PackedSamples;
import io.coopsdr.radio.wire.Wire;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * All stations and links on one clock, which advances a block at a time. It knows no sockets and no
 * wall clock, and every station and link has its own random stream, so the samples depend only on
 * the seed and on the bursts, not on the order in which the nodes hand them in.
 */
final class Air {
  /** Further antennas have random streams of their own, so the first hears what it would alone. */
  private static final int FURTHER_ANTENNAS = 10_000;

  private final Map<NodeId, Station> stations = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final IqBuffer received = new IqBuffer(Wire.MAX_BLOCK_SAMPLES);
  private final byte[] packed = new byte[Encoding.FLOAT32.bytesFor(Wire.MAX_BLOCK_SAMPLES)];
  private final FrameClock frames;
  private long blockStart;
  private long now;

  Air(Scene scene) {
    frames = new FrameClock(scene);
    for (Scene.Node node : scene.nodes()) {
      stations.put(
          node.id(),
          new Station(
              node,
              random(scene, node.id().index()),
              random(scene, FURTHER_ANTENNAS + node.id().index())));
    }
    for (Station from : stations.values()) {
      for (Station to : stations.values()) {
        int stream = 100 * (from.id().index() + 1) + to.id().index();
        Link link =
            new Link(
                from,
                to,
                scene.carrierCyclesPerSample(),
                frames,
                random(scene, stream),
                random(scene, FURTHER_ANTENNAS + stream));
        link.configure(scene);
        links.add(link);
        from.outgoing.add(link);
        to.incoming.add(link);
      }
    }
  }

  /** Keyed by node, so that adding a relay leaves the other links' fades as they were. */
  private static SplittableRandom random(Scene scene, int stream) {
    return new SplittableRandom(new SplittableRandom(scene.seed()).nextLong() + stream).split();
  }

  /** Changes the radios and channels from now on. The set of nodes and the rates stay. */
  void configure(Scene scene) {
    frames.configure(scene);
    scene.nodes().forEach(node -> station(node.id()).ifPresent(s -> s.configure(node, now)));
    links.forEach(link -> link.configure(scene));
  }

  Optional<Station> station(NodeId id) {
    return Optional.ofNullable(stations.get(id));
  }

  List<Station> stations() {
    return List.copyOf(stations.values());
  }

  /** True time in samples: the end of the latest block. */
  long now() {
    return now;
  }

  /** Moves on by a block, which {@link #block} then renders for each station that wants it. */
  void advance(int samples) {
    blockStart = now;
    now += samples;
    links.forEach(link -> link.expire(blockStart));
    stations.values().forEach(station -> station.transmit(blockStart, now));
  }

  /** What a station's antenna received in the latest block; valid until the next call. */
  Message.Block block(Station station, int antenna, long lateBursts) {
    long first = station.indexAt(blockStart);
    int count = (int) (station.indexAt(now) - first);
    if (station.isListening()) {
      station.receive(antenna, first, received, count);
    }
    Encoding encoding = station.isListening() ? station.encoding() : Encoding.NONE;
    return new Message.Block(
        first, lateBursts, PackedSamples.pack(encoding, received, count, packed));
  }
}
